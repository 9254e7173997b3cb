import { existsSync, linkSync, renameSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { type Db, refuseInUse } from '../store.ts';
import { queriesOn } from './dialect.ts';
import { isBusy } from './faults.ts';

/** Leaving WAL mode works only for the sole connection, and leaves everything in the one file. Null if it is damaged. */
export function takeOver(file: string, purpose: string): Sqlite.Database | null {
  const connection = new Sqlite(file, { fileMustExist: true, timeout: 0 });
  try {
    connection.pragma('locking_mode = EXCLUSIVE');
    connection.pragma('journal_mode = DELETE');
    connection.exec('begin exclusive; commit');
    return connection;
  } catch (error) {
    connection.close();
    if (isBusy(error)) refuseInUse(purpose);
    if (error instanceof Sqlite.SqliteError && /^SQLITE_(CORRUPT|NOTADB)/.test(error.code)) return null;
    throw error;
  }
}

/** Refuses while any connection has the file open. Unlike `takeOver`, it leaves the file as it is. */
export function requireUnused(file: string, purpose: string): void {
  const connection = new Sqlite(file, { fileMustExist: true, timeout: 0 });
  try {
    connection.exec('pragma locking_mode = EXCLUSIVE; begin exclusive; commit');
  } catch (error) {
    if (isBusy(error)) refuseInUse(purpose);
    throw error;
  } finally {
    connection.close();
  }
}

export interface Replacement<T> {
  readonly file: string;
  /** Null leaves no database in its place. */
  readonly replacement: string | null;
  /** The name under which the old database stays. */
  readonly keptAs: string;
  /** Runs while nobody else can use the old database, which is null if it is lost or cannot be read. */
  prepare(old: Db | null): Promise<T>;
}

/** At every instant `file` is the whole of one database or of the other. Refuses while any process has it open. */
export async function replaceDatabase<T>(request: Replacement<T>): Promise<T> {
  const { file, replacement, keptAs } = request;
  const existed = existsSync(file);
  const old = existed ? takeOver(file, 'restore') : null;
  try {
    const prepared = await request.prepare(old && queriesOn(old));
    if (existed) linkSync(file, keptAs);
    // A log that the old database left behind would be replayed into the new one.
    if (existsSync(`${file}-wal`)) renameSync(`${file}-wal`, `${keptAs}-wal`);
    rmSync(`${file}-shm`, { force: true });
    if (replacement) renameSync(replacement, file);
    else rmSync(file, { force: true });
    return prepared;
  } finally {
    old?.close();
  }
}
