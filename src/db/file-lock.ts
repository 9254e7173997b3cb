import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { isBusy } from './storage-fault.ts';
import type { Db } from './store.ts';

// Node has no flock, but SQLite takes the operating system's locks, which end with their process however it ends.

/** Makes the file and locks it. Gives the function that lets go. */
export function lockFile(file: string): () => void {
  const connection = new Sqlite(file);
  connection.pragma('journal_mode = MEMORY');
  connection.exec('begin exclusive');
  return () => void connection.close();
}

export function isLocked(file: string): boolean {
  let connection;
  try {
    connection = new Sqlite(file, { readonly: true, timeout: 0 });
    connection.pragma('schema_version');
    return false;
  } catch (error) {
    if (isBusy(error)) return true;
    if (!existsSync(file)) return false;
    throw error;
  } finally {
    connection?.close();
  }
}

export async function databaseDirectory(db: Db): Promise<string> {
  const { rows } = await sql<{ file: string }>`select file from pragma_database_list where seq = 0`.execute(
    db,
  );
  return dirname(rows[0]?.file ?? '');
}
