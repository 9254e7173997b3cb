import type { CompiledQuery, DatabaseConnection, Driver, QueryResult } from 'kysely';
import { unlessAborted } from './cancelling.ts';

export interface PooledConnection extends DatabaseConnection {
  readonly isLost: boolean;
  close(): Promise<void>;
}

export interface PoolSize {
  /** Opened as soon as they are needed, and kept. */
  readonly usual: number;
  /** Those past `usual` are opened only when slow work has all the others, and closed once they go unused. */
  readonly most: number;
}

/** When no connection has come back for this long, all of them are on slow work. */
const STUCK_MILLISECONDS = 10;
const SPARE_MILLISECONDS = 10_000;

/** Connections to one database, each of which serves one borrower at a time, or one statement. */
export class Pool<Connection extends PooledConnection> implements DatabaseConnection {
  readonly #open: () => Connection | Promise<Connection>;
  readonly #size: PoolSize;
  /** The most recently used is lent first, so that spare connections stay idle and can be closed. */
  readonly #idle: Connection[] = [];
  readonly #waiting: ((connection: Connection | Promise<Connection>) => void)[] = [];
  #count = 0;
  #isClosed = false;
  #growing: NodeJS.Timeout | undefined;
  #shrinking: NodeJS.Timeout | undefined;

  constructor(open: () => Connection | Promise<Connection>, size: PoolSize) {
    [this.#open, this.#size] = [open, size];
  }

  async acquire(): Promise<Connection> {
    for (let idle; (idle = this.#idle.pop()); this.#count--) if (!idle.isLost) return idle;
    if (this.#count < this.#size.usual) return this.#openAnother();
    if (this.#waiting.length === 0) this.#growIfStuck();
    return new Promise((lend) => this.#waiting.push(lend));
  }

  async release(connection: Connection): Promise<void> {
    if (connection.isLost) return this.#replaceLost();
    const next = this.#waiting.shift();
    if (next) {
      this.#growIfStuck();
      next(connection);
    } else {
      this.#idle.push(connection);
      if (this.#isClosed) await this.close();
    }
  }

  executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const answer = this.acquire().then((connection) =>
      connection.executeQuery<Row>(query).finally(() => this.release(connection)),
    );
    return unlessAborted(query, answer);
  }

  async *streamQuery<Row>(query: CompiledQuery, chunkSize?: number): AsyncIterableIterator<QueryResult<Row>> {
    const connection = await this.acquire();
    try {
      yield* connection.streamQuery<Row>(query, chunkSize);
    } finally {
      await this.release(connection);
    }
  }

  /** A connection that is lent is closed when it comes back. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#shrinking);
    this.#count -= this.#idle.length;
    await Promise.all(this.#idle.splice(0).map((connection) => connection.close()));
  }

  /** Closes a pool of one connection, once its borrower and all who wait for it have finished. */
  async drain(): Promise<void> {
    this.#isClosed = true;
    if (this.#count > 0) await this.release(await this.acquire());
  }

  async #openAnother(): Promise<Connection> {
    this.#count++;
    try {
      return await this.#open();
    } catch (error) {
      this.#replaceLost();
      throw error;
    }
  }

  #replaceLost(): void {
    this.#count--;
    this.#waiting.shift()?.(this.#openAnother());
  }

  #growIfStuck(): void {
    if (this.#count >= this.#size.most) return;
    // A timer that is late may only mean that this thread was busy, so the answers that have come are read first.
    const grow = (): void => void setImmediate(() => this.#growing === timer && this.#grow());
    clearTimeout(this.#growing);
    const timer = (this.#growing = setTimeout(grow, STUCK_MILLISECONDS));
  }

  #grow(): void {
    if (this.#waiting.length === 0 || this.#count >= this.#size.most) return;
    // The new connection goes to whoever is first in line when it opens. If it cannot be opened, they wait for another.
    this.#count++;
    Promise.resolve()
      .then(this.#open)
      .then(
        (connection) => this.release(connection),
        () => this.#count--,
      );
    this.#shrinking ??= setInterval(() => this.#closeSpare(), SPARE_MILLISECONDS).unref();
  }

  #closeSpare(): void {
    if (this.#idle.length <= this.#size.usual) return;
    this.#count--;
    void this.#idle.shift()?.close();
  }
}

/** For reading outside a transaction, where any connection may run each statement. */
export function byStatement(connection: DatabaseConnection, close: () => Promise<void>): Driver {
  const noTransaction = (): Promise<never> =>
    Promise.reject(new Error('A transaction needs a snapshot or a change'));
  return {
    init: async () => undefined,
    acquireConnection: async () => connection,
    releaseConnection: async () => undefined,
    beginTransaction: noTransaction,
    commitTransaction: noTransaction,
    rollbackTransaction: noTransaction,
    destroy: close,
  };
}
