import { sql } from 'kysely';
import { counted } from '#values/text';
import type { Db } from './store.ts';

/** What SQLite finds wrong with its pages, indexes, constraints and references. */
export async function storageFaults(db: Db): Promise<string[]> {
  const pages = await sql<{ integrity_check: string }>`pragma integrity_check(20)`.execute(db);
  const faults = pages.rows
    .flatMap((row) => row.integrity_check.split('\n'))
    .filter((line) => line !== 'ok' && !line.startsWith('***'));
  if (faults.length > 0) return faults;
  const orphans = await sql<{ table: string; parent: string; count: number }>`
    select "table", parent, count(*) as count from pragma_foreign_key_check group by 1, 2`.execute(db);
  return orphans.rows.map(
    ({ table, parent, count }) => `${table} has ${counted(count, 'row')} whose ${parent} row is missing`,
  );
}
