import { rmSync, writeFileSync } from 'node:fs';
import { type Kysely, sql } from 'kysely';
import { appliedMigrations, migrateTo } from '../migrate.ts';
import type { Key } from '../secrets/key.ts';
import { openSqliteStore } from '../sqlite/store.ts';
import { insertRows } from '../statements.ts';
import type { Db, Store } from '../store.ts';
import type { Tables } from '../tables.ts';

// A backup is a SQLite database whichever the engine, so that a site can move either way.

const ROWS_A_COPY = 500;

type AnyRows = Kysely<Record<string, Record<string, unknown>>>;

/** In the order of their making, except that a table which a trigger fills comes before the table with that trigger. */
async function tablesOf(sqlite: Db): Promise<(keyof Tables)[]> {
  const { rows } = await sql<{ name: keyof Tables }>`
    select name from pragma_table_list where schema = 'main' and type = 'table'
      and name not like 'sqlite!_%' escape '!' and name not like 'kysely!_%' escape '!'
    order by name <> 'checkPayees', name`.execute(sqlite);
  return rows.map(({ name }) => name);
}

async function copyTable(from: Db, to: Db, table: keyof Tables): Promise<void> {
  let rows: Record<string, unknown>[] = [];
  const insert = (): Promise<void> => insertRows(to, table, rows as never[]);
  for await (const row of (from as unknown as AnyRows).selectFrom(table).selectAll().stream()) {
    if (rows.push(row) < ROWS_A_COPY) continue;
    await insert();
    rows = [];
  }
  await insert();
}

/** The tables whose numbers are never used again, with the last that each has given. */
const lastNumbers = {
  inSqlite: sql<{ name: string; last: number }>`select name, seq as last from sqlite_sequence`,
  inPostgres: sql<{ name: string; last: number }>`
    select replace(sequencename, '_id_seq', '') as name, last_value as last from pg_sequences
    where schemaname = current_schema() and last_value is not null`,
};

/** Writes what `snapshot` sees as a sealed SQLite database, of the same release as the server's. */
export async function writeBackupFile(snapshot: Db, path: string, key?: Key): Promise<void> {
  const scratch = `${path}.copy.part`;
  writeFileSync(scratch, '', { mode: 0o600 });
  const copy = openSqliteStore(scratch, { isNew: true });
  try {
    await migrateTo(copy, (await appliedMigrations(snapshot)).at(-1));
    // Verifying the backup checks its references.
    await sql`pragma foreign_keys = OFF`.execute(copy.writer);
    await copy.transact(async (db) => {
      const tables = await tablesOf(db);
      for (const table of tables) await sql`delete from ${sql.table(table)}`.execute(db);
      for (const table of tables) await copyTable(snapshot, db, table);
      await sql`delete from sqlite_sequence`.execute(db);
      for (const { name, last } of (await lastNumbers.inPostgres.execute(snapshot)).rows)
        await sql`insert into sqlite_sequence values (${name}, cast(${last} as integer))`.execute(db);
    });
    await copy.writeBackup(path, key);
  } finally {
    await copy.close();
    rmSync(scratch, { force: true });
  }
}

/** Puts the rows of a SQLite database in the place of the server's, in one transaction. Both are of this release. */
export function loadBackup(sqlite: Db, postgres: Store): Promise<void> {
  return postgres.transact(async (db) => {
    // A restore holds outgoing files itself, so any failover is noted here and not acted on.
    await postgres.hasFailedOver(db);
    const tables = await tablesOf(sqlite);
    await sql`truncate ${sql.join(tables.map((table) => sql.table(table)))} restart identity`.execute(db);
    await sql`set constraints all deferred`.execute(db);
    for (const table of tables) await copyTable(sqlite, db, table);
    for (const { name, last } of (await lastNumbers.inSqlite.execute(sqlite)).rows)
      await sql`select setval(pg_get_serial_sequence(${`"${name}"`}, 'id'), ${last})`.execute(db);
    await sql`analyze ${sql.join(tables.map((table) => sql.table(table)))}`.execute(db);
  });
}
