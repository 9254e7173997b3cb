import type { Driver } from 'kysely';
import { Pool, type PoolSize } from '../pool.ts';
import { Connection } from './connection.ts';

/** Connections whose transactions only read, and see one instant. */
export class Snapshots implements Driver {
  readonly #pool: Pool<Connection>;

  constructor(url: string, size: PoolSize) {
    this.#pool = new Pool(() => Connection.open(url), size);
  }

  async init(): Promise<void> {}

  acquireConnection(): Promise<Connection> {
    return this.#pool.acquire();
  }

  releaseConnection(connection: Connection): Promise<void> {
    return this.#pool.release(connection);
  }

  async beginTransaction(connection: Connection): Promise<void> {
    await connection.run('begin isolation level repeatable read, read only');
    connection.inTransaction = true;
  }

  commitTransaction(connection: Connection): Promise<void> {
    return this.rollbackTransaction(connection);
  }

  /** What was read stands, even if the session has ended since. */
  async rollbackTransaction(connection: Connection): Promise<void> {
    connection.inTransaction = false;
    await connection.run('rollback').catch(() => undefined);
  }

  destroy(): Promise<void> {
    return this.#pool.close();
  }
}
