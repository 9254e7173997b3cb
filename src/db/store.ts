import Sqlite from 'better-sqlite3';
import { Kysely } from 'kysely';
import { dialectFor } from './dialect.ts';
import { explainingFaults } from './storage-fault.ts';
import type { Tables } from './tables.ts';

export type Db = Kysely<Tables>;

/** One database file, read on one connection and written on another so that readers never wait. */
export interface Store {
  readonly file: string;
  readonly reader: Db;
  /** For migrations; everything else writes through `transact`. */
  readonly writer: Db;
  /** Runs `work` under the write lock and commits it durably, or stores none of it. */
  transact<T>(work: (db: Db) => Promise<T>): Promise<T>;
  /** Changes whenever any process commits. */
  version(): number;
  close(): Promise<void>;
}

export function openStore(file: string): Store {
  return explainingFaults(() => connect(file));
}

/** Gives `work` the database as it is at its first query, whatever is committed meanwhile. */
export async function inSnapshot<T>(file: string, work: (db: Db) => Promise<T>): Promise<T> {
  const connection = explainingFaults(() => new Sqlite(file, { readonly: true }));
  try {
    return await new Kysely<Tables>({ dialect: dialectFor(connection) }).transaction().execute(work);
  } finally {
    connection.close();
  }
}

function connect(file: string): Store {
  const writing = new Sqlite(file, { fileMustExist: true });
  writing.pragma('journal_mode = WAL');
  writing.pragma('synchronous = FULL');
  // On macOS a plain fsync leaves the data in the drive's cache.
  writing.pragma('fullfsync = ON');
  // An SSN that is erased must not stay behind in a free page, nor in the space that an earlier update freed.
  writing.pragma('secure_delete = ON');
  writing.pragma('foreign_keys = ON');
  writing.pragma('busy_timeout = 0');
  const reading = new Sqlite(file, { readonly: true });
  const dataVersion = reading.prepare<[], number>('pragma data_version').pluck();
  const writer = new Kysely<Tables>({ dialect: dialectFor(writing) });

  return {
    file,
    reader: new Kysely<Tables>({ dialect: dialectFor(reading) }),
    writer,
    transact: (work) => writer.transaction().execute(work),
    version: () => dataVersion.get() ?? 0,
    async close() {
      // Queues behind the transactions in flight. The writer closes last, which checkpoints the log.
      if (writing.open) await writer.connection().execute(() => Promise.resolve());
      reading.close();
      writing.close();
    },
  };
}
