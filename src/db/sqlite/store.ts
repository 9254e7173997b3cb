import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { Trouble } from '#values/refusal';
import type { Db, Store } from '../store.ts';
import type { Tables } from '../tables.ts';
import { writeSealedCopy } from './backup-file.ts';
import { DirectConnection, openFile, type Purpose } from './connection.ts';
import { queriesOn } from './dialect.ts';
import { DAMAGED, explainingFaults, isBusy, storageFaults } from './faults.ts';
import { lockFilePresences } from './presences.ts';
import { type Access, onThreads } from './threads.ts';

/**
 * `secure_delete` wipes what is deleted, but not the copy of a row that stays in a page's gap when a b-tree is
 * balanced: about one row in a hundred. Writing the table anew puts it on pages that are zeroed first.
 */
async function rewriteTable(connection: Db, name: keyof Tables): Promise<void> {
  const table = sql.table(name);
  // Only without foreign keys does SQLite clear a table page by page. The same rows come back.
  await sql`pragma foreign_keys = OFF`.execute(connection);
  await connection.transaction().execute(async (db) => {
    await sql`create temporary table kept as select * from ${table}`.execute(db);
    await sql`delete from ${table}`.execute(db);
    await sql`insert into ${table} select * from kept`.execute(db);
  });
}

/** By itself SQLite checkpoints only during a large enough commit, and never shortens the log. */
async function truncateLog(connection: Db): Promise<void> {
  try {
    await sql`pragma wal_checkpoint(TRUNCATE)`.execute(connection);
  } catch (error) {
    if (!isBusy(error)) throw error;
  }
}

/** For a command or a task, which keeps nobody else waiting. */
function directly(file: string, reading: Sqlite.Database, writer: Db): Access {
  async function using<T>(purpose: Purpose, work: (db: Db) => Promise<T>): Promise<T> {
    const sqlite = explainingFaults(() => openFile(file, purpose));
    return work(queriesOn(sqlite)).finally(() => sqlite.close());
  }
  return {
    reader: queriesOn(reading),
    transact: (work) => writer.transaction().execute(work),
    snapshot: (work) => using('reading', (db) => db.transaction().execute(work)),
    apart: (work) => using('writing', work),
    close: async () => undefined,
  };
}

function connect(file: string, servesTerminals: boolean): Store {
  const [writing, reading] = [openFile(file, 'writing'), openFile(file, 'reading')];
  const dataVersion = reading.prepare<[], number>('pragma data_version').pluck();
  const writer = queriesOn(writing);
  const { reader, transact, snapshot, apart, close } = servesTerminals
    ? onThreads(file, new DirectConnection(reading))
    : directly(file, reading, writer);

  return {
    name: file,
    reader,
    writer,
    presences: lockFilePresences(join(dirname(file), 'locks')),
    transact,
    snapshot,
    hasFailedOver: async () => false,
    version: async () => dataVersion.get() ?? 0,
    writeBackup: async (path, key) => writeSealedCopy(file, path, key),
    scrub: (table) => apart((db) => rewriteTable(db, table)),
    checkpoint: () => apart(truncateLog),
    faults: storageFaults,
    sizeInBytes: async () => statSync(file).size,
    async close() {
      await close();
      // Queues behind the transactions in flight. The writer closes last, which checkpoints the log.
      if (writing.open) await writer.connection().execute(() => Promise.resolve());
      reading.close();
      writing.close();
    },
  };
}

/** One database file, read and written on separate connections. An empty file is taken only if `isNew`. */
export function openSqliteStore(file: string, { isNew = false, servesTerminals = false } = {}): Store {
  if (!isNew && statSync(file).size === 0) throw new Trouble(DAMAGED);
  return explainingFaults(() => connect(file, servesTerminals));
}
