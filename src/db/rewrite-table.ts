import { sql } from 'kysely';
import { openStore } from './store.ts';
import type { Tables } from './tables.ts';

/**
 * Writes a table and its indexes anew, in one transaction, on pages that are zeroed first. `secure_delete` wipes what
 * is deleted, but not the copy of a row that stays in a page's gap when a b-tree is balanced: about one row in a hundred.
 * The table must have no triggers.
 */
export async function rewriteTable(file: string, name: keyof Tables): Promise<void> {
  const store = openStore(file);
  const table = sql.table(name);
  try {
    // Only without foreign keys does SQLite clear a table page by page. The same rows come back.
    await sql`pragma foreign_keys = OFF`.execute(store.writer);
    await store.transact(async (db) => {
      await sql`create temporary table kept as select * from ${table}`.execute(db);
      await sql`delete from ${table}`.execute(db);
      await sql`insert into ${table} select * from kept`.execute(db);
    });
  } finally {
    await store.close();
  }
}
