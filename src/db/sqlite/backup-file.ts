import { createHash, createHmac } from 'node:crypto';
import { chmodSync, copyFileSync, existsSync, statSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { headOf } from '#machine/whole-file';
import { refuse } from '#values/refusal';
import type { Key } from '../secrets/key.ts';
import { explainingFaults } from './faults.ts';

// The ledgers catch an amount that something else accounts for. A seal catches any other, such as a pay rate.

const SEAL = 'backupSeal';
const DEFINITIONS = 'sqlite_schema';

function tableNames(connection: Sqlite.Database): string[] {
  return connection.prepare<[], string>("select name from sqlite_schema where type = 'table'").pluck().all();
}

function digestOf(connection: Sqlite.Database, table: string, key?: Key): string {
  const query =
    table === DEFINITIONS
      ? `select sql from sqlite_schema where tbl_name <> '${SEAL}' order by name`
      : `select * from "${table.replaceAll('"', '""')}" not indexed`;
  const hash = key ? createHmac('sha256', key.forDigests).update(table) : createHash('sha256');
  const plain = (value: unknown): unknown =>
    value instanceof Buffer ? [value.length, void hash.update(value)] : value;
  for (const row of connection.prepare<[], unknown[]>(query).raw().iterate())
    hash.update(JSON.stringify(row.map(plain)));
  return hash.digest('hex');
}

const isSealed = (connection: Sqlite.Database): boolean => tableNames(connection).includes(SEAL);

/** Stores in a copy a digest of each of its tables. */
function seal(connection: Sqlite.Database, key?: Key): void {
  connection.exec(`drop table if exists ${SEAL}`);
  const tables = [DEFINITIONS, ...tableNames(connection)];
  connection.exec(`create table ${SEAL} (name text primary key, sha256 text not null) strict`);
  const insert = connection.prepare(`insert into ${SEAL} values (?, ?)`);
  for (const table of tables) insert.run(table, digestOf(connection, table, key));
}

/** Removes the seal, and gives the tables that no longer match it. */
function unseal(connection: Sqlite.Database, key?: Key): string[] {
  const present = new Set([DEFINITIONS, ...tableNames(connection)]);
  const digests = new Map(
    connection.prepare<[], [string, string]>(`select name, sha256 from ${SEAL}`).raw().all(),
  );
  // Someone without the key cannot forge a table's digest, but could delete it. So every table must have one.
  const names = new Set([...digests.keys(), ...(key ? present : [])]);
  names.delete(SEAL);
  const altered = [...names].filter(
    (name) => !present.has(name) || digestOf(connection, name, key) !== digests.get(name),
  );
  connection.exec(`drop table ${SEAL}`);
  return altered;
}

function keyIdIn(connection: Sqlite.Database): string | undefined {
  return (
    connection.prepare<[], { keyId?: string | null }>('select * from installation').get()?.keyId ?? undefined
  );
}

const HEADER_BYTES = 100;
const SIGNATURE = 'SQLite format 3\0';

function using<T>(file: string, options: Sqlite.Options, work: (connection: Sqlite.Database) => T): T {
  const connection = new Sqlite(file, { fileMustExist: true, ...options });
  try {
    return work(connection);
  } finally {
    connection.close();
  }
}

/** Writes a sealed copy of the database as it is at one instant, and keeps no writer waiting. The caller flushes it. */
export function writeSealedCopy(file: string, target: string, key?: Key): void {
  writeFileSync(target, '', { mode: 0o600 });
  explainingFaults(() => {
    using(file, { readonly: true }, (source) => source.prepare('vacuum into ?').run(target));
    using(target, {}, (copy) => {
      copy.pragma('journal_mode = MEMORY');
      copy.transaction(seal)(copy, key);
    });
  });
}

export function isSealedCopy(file: string): boolean {
  try {
    return using(file, { readonly: true }, isSealed);
  } catch {
    return false;
  }
}

/** Undefined for a copy that is not encrypted, or is too damaged to say. */
export function keyIdOfCopy(file: string): string | undefined {
  try {
    return using(file, { readonly: true }, keyIdIn);
  } catch {
    return undefined;
  }
}

async function requireWholeFile(file: string): Promise<void> {
  const header = await headOf(file, HEADER_BYTES);
  if (!SIGNATURE.startsWith(header.toString('latin1', 0, SIGNATURE.length)))
    refuse('It is not a Greenbar database');
  const { size } = statSync(file);
  if (size < HEADER_BYTES) refuse(`It is cut short, at ${size} bytes`);
  const whole = header.readUInt16BE(16) * header.readUInt32BE(28);
  if (size < whole) refuse(`It is cut short, at ${size} of ${whole} bytes`);
}

/**
 * Copies a backup to `target` for work, and refuses one that is not as it was written.
 * Gives false for a database without a seal, such as one copied by hand.
 */
export async function unpackCopy(
  backup: string,
  target: string,
  keyFor: (keyId?: string) => Key | undefined,
): Promise<boolean> {
  for (const suffix of ['', '-wal'].filter((each) => existsSync(backup + each))) {
    copyFileSync(backup + suffix, target + suffix);
    chmodSync(target + suffix, 0o600);
  }
  await requireWholeFile(target);
  try {
    return using(target, {}, (copy) => {
      const ours = copy.prepare("select 1 from sqlite_schema where name = 'installation'").get();
      if (!ours) refuse('It is not a Greenbar database');
      if (!isSealed(copy)) return false;
      const altered = unseal(copy, keyFor(keyIdIn(copy)));
      return altered.length === 0 || refuse(`It was altered after it was written, in ${altered.join(', ')}`);
    });
  } catch (error) {
    if (error instanceof Sqlite.SqliteError) refuse(`It is damaged: ${error.message}`);
    throw error;
  }
}
