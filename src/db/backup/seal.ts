import { createHash } from 'node:crypto';
import type Sqlite from 'better-sqlite3';

// The ledgers catch an amount that something else accounts for. A seal catches any other, such as a pay rate.

const SEAL = 'backupSeal';
const DEFINITIONS = 'sqlite_schema';

function tableNames(connection: Sqlite.Database): string[] {
  return connection.prepare<[], string>("select name from sqlite_schema where type = 'table'").pluck().all();
}

function digestOf(connection: Sqlite.Database, table: string): string {
  const query =
    table === DEFINITIONS
      ? `select sql from sqlite_schema where tbl_name <> '${SEAL}' order by name`
      : `select * from "${table.replaceAll('"', '""')}" not indexed`;
  const hash = createHash('sha256');
  const plain = (value: unknown): unknown =>
    value instanceof Buffer ? [value.length, void hash.update(value)] : value;
  for (const row of connection.prepare<[], unknown[]>(query).raw().iterate())
    hash.update(JSON.stringify(row.map(plain)));
  return hash.digest('hex');
}

export const isSealed = (connection: Sqlite.Database): boolean => tableNames(connection).includes(SEAL);

/** Stores in a copy a digest of each of its tables. */
export function seal(connection: Sqlite.Database): void {
  connection.exec(`drop table if exists ${SEAL}`);
  const tables = [DEFINITIONS, ...tableNames(connection)];
  connection.exec(`create table ${SEAL} (name text primary key, sha256 text not null) strict`);
  const insert = connection.prepare(`insert into ${SEAL} values (?, ?)`);
  for (const table of tables) insert.run(table, digestOf(connection, table));
}

/** Removes the seal, and gives the tables that no longer match it. */
export function unseal(connection: Sqlite.Database): string[] {
  const present = new Set([DEFINITIONS, ...tableNames(connection)]);
  const altered = connection
    .prepare<[], { name: string; sha256: string }>(`select name, sha256 from ${SEAL}`)
    .all()
    .filter(({ name, sha256 }) => !present.has(name) || digestOf(connection, name) !== sha256);
  connection.exec(`drop table ${SEAL}`);
  return altered.map(({ name }) => name);
}
