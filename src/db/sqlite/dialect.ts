import { setTimeout as sleep } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import {
  CompiledQuery,
  type Driver,
  Kysely,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { Pool } from '../pool.ts';
import { type Db, LOCK_PATIENCE_MILLISECONDS, LockedOut } from '../store.ts';
import { DirectConnection, type Purpose, type SqliteConnection } from './connection.ts';
import { isBusy } from './faults.ts';

/** Short enough to find the gaps between a payroll's commits. */
const LONGEST_PAUSE_MILLISECONDS = 3;
const BEGIN = { reading: CompiledQuery.raw('begin'), writing: CompiledQuery.raw('begin immediate') };
const [COMMIT, ROLLBACK] = [CompiledQuery.raw('commit'), CompiledQuery.raw('rollback')];

type Connections = Pool<SqliteConnection>;

export const ONE = { usual: 1, most: 1 };

export class SqliteDriver implements Driver {
  readonly #connections: Connections;
  readonly #purpose: Purpose;
  #askedAt = 0;

  constructor(connections: Connections, purpose: Purpose) {
    [this.#connections, this.#purpose] = [connections, purpose];
  }

  async init(): Promise<void> {}

  /** Saves queue for the one connection, and their time in that queue counts towards their patience. */
  async acquireConnection(): Promise<SqliteConnection> {
    const askedAt = performance.now();
    const connection = await this.#connections.acquire();
    this.#askedAt = askedAt;
    return connection;
  }

  releaseConnection(connection: SqliteConnection): Promise<void> {
    return this.#connections.release(connection);
  }

  /** Waits for the write lock on a timer, since SQLite's own busy timeout would stall the thread. */
  async beginTransaction(connection: SqliteConnection): Promise<void> {
    for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MILLISECONDS)) {
      try {
        await connection.executeQuery(BEGIN[this.#purpose]);
        return;
      } catch (error) {
        if (!isBusy(error)) throw error;
      }
      if (performance.now() - this.#askedAt > LOCK_PATIENCE_MILLISECONDS) throw new LockedOut();
      await sleep(pause);
    }
  }

  async commitTransaction(connection: SqliteConnection): Promise<void> {
    await connection.executeQuery(COMMIT);
  }

  /** SQLite rolls back by itself on a full disk; a second rollback would hide that error behind its own. */
  async rollbackTransaction(connection: SqliteConnection): Promise<void> {
    if (connection.inTransaction) await connection.executeQuery(ROLLBACK);
  }

  destroy(): Promise<void> {
    return this.#connections.close();
  }
}

class TransactionalDdlAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

export function queriesThrough(driver: Driver): Db {
  return new Kysely({
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new TransactionalDdlAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });
}

export const queriesOn = (sqlite: Sqlite.Database): Db =>
  queriesThrough(
    new SqliteDriver(
      new Pool<SqliteConnection>(() => new DirectConnection(sqlite), ONE),
      sqlite.readonly ? 'reading' : 'writing',
    ),
  );
