import Sqlite from 'better-sqlite3';
import { Trouble } from '#values/refusal';

export const DAMAGED = 'The database is damaged. Stop work and restore a backup';

/** By the start of SQLite's result code. */
const ADVICE: Readonly<Record<string, string>> = {
  SQLITE_FULL: 'The disk is full. Nothing was saved; free some space and try again',
  SQLITE_IOERR: 'The disk is full or failing. Have it checked, then look before you try again',
  SQLITE_READONLY: 'The database cannot be written. Check its owner and its disk',
  SQLITE_CANTOPEN: 'The database cannot be opened. Check its owner and its disk',
  SQLITE_BUSY: 'Another program has the database locked. Close that program and try again',
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
};

/** The write lock was not to be had, so the transaction never began. */
export class LockedOut extends Trouble {}

export function isBusy(error: unknown): boolean {
  const cause = error instanceof Trouble ? error.cause : error;
  return cause instanceof Sqlite.SqliteError && cause.code.startsWith('SQLITE_BUSY');
}

/** Runs `work` on a database, and puts a fault of the disk or the file in words that say what to do. */
export function explainingFaults<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const advice = error instanceof Sqlite.SqliteError && ADVICE[error.code.split('_', 2).join('_')];
    throw advice ? new Trouble(advice, { cause: error }) : error;
  }
}
