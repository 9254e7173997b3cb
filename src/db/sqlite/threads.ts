import type { DatabaseConnection } from 'kysely';
import { byStatement, Pool, type PoolSize } from '../pool.ts';
import { isSmall } from '../statements.ts';
import type { Db } from '../store.ts';
import type { Purpose, SqliteConnection } from './connection.ts';
import { ONE, queriesThrough, SqliteDriver } from './dialect.ts';
import { ThreadConnection } from './thread-connection.ts';

/** Each thread takes about 10 MB. */
const READERS = { usual: 2, most: 12 };
const SNAPSHOTS = { usual: 1, most: 8 };

/** How a store reaches its file, for all but migrations. */
export interface Access {
  readonly reader: Db;
  transact<T>(work: (db: Db) => Promise<T>): Promise<T>;
  snapshot<T>(work: (db: Db) => Promise<T>): Promise<T>;
  /** Gives `work` a connection for writing that nothing else uses. */
  apart<T>(work: (db: Db) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/**
 * The connection for one save. It holds the write lock, so until its first write it sees exactly the last commit. Up to
 * then `direct` can answer its small queries, which saves trips to the thread while the lock is held.
 */
function savingWith(thread: SqliteConnection, direct: SqliteConnection): SqliteConnection {
  let hasWritten = false;
  return {
    get inTransaction() {
      return thread.inTransaction;
    },
    get isLost() {
      return thread.isLost;
    },
    executeQuery(query) {
      if (isSmall(query) && !hasWritten) return direct.executeQuery(query);
      hasWritten = thread.inTransaction && (hasWritten || !query.sql.startsWith('select '));
      return thread.executeQuery(query);
    },
    streamQuery: (query) => thread.streamQuery(query),
    close: () => thread.close(),
  };
}

/** For a process that serves terminals. Its own thread runs only small queries, which cost less than the way to another. */
export function onThreads(file: string, direct: SqliteConnection): Access {
  const threads = (purpose: Purpose, size: PoolSize): Pool<SqliteConnection> =>
    new Pool<SqliteConnection>(() => ThreadConnection.open({ file, purpose }), size);
  const [reading, snapshotting] = [threads('reading', READERS), threads('reading', SNAPSHOTS)];
  const writing = new Pool(
    async () => savingWith(await ThreadConnection.open({ file, purpose: 'writing' }), direct),
    ONE,
  );
  const anyReader: DatabaseConnection = {
    executeQuery: (query) => (isSmall(query) ? direct : reading).executeQuery(query),
    streamQuery: (query) => reading.streamQuery(query),
  };
  const snapshots = queriesThrough(new SqliteDriver(snapshotting, 'reading'));
  const writer = queriesThrough(new SqliteDriver(writing, 'writing'));

  return {
    reader: queriesThrough(byStatement(anyReader, () => reading.close())),
    transact: (work) => writer.transaction().execute(work),
    snapshot: (work) => snapshots.transaction().execute(work),
    apart(work) {
      const own = threads('writing', ONE);
      return work(queriesThrough(new SqliteDriver(own, 'writing'))).finally(() => own.close());
    },
    async close() {
      await Promise.all([reading.close(), snapshotting.close()]);
      await writing.drain();
    },
  };
}
