import Sqlite from 'better-sqlite3';
import { isBusy } from './storage-fault.ts';

/**
 * Moves the write-ahead log into the database and gives its space back. SQLite does the first only during a large
 * enough commit, and never the second. Waits for nobody: beside a writer or a long reader it does what it can.
 */
export function checkpoint(file: string): void {
  const connection = new Sqlite(file, { fileMustExist: true, timeout: 0 });
  try {
    connection.pragma('synchronous = FULL');
    connection.pragma('fullfsync = ON');
    connection.pragma('wal_checkpoint(TRUNCATE)');
  } catch (error) {
    if (!isBusy(error)) throw error;
  } finally {
    connection.close();
  }
}
