import { hash, randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Driver } from 'kysely';
import pg from 'pg';
import { Trouble } from '#values/refusal';
import { DatabaseAway, LOCK_PATIENCE_MILLISECONDS, type Presence, refuseInUse } from '../store.ts';
import { Connection } from './connection.ts';

/** Advisory locks of one key. Those of two keys are presences. */
const [WRITE_LOCK, IN_USE_LOCK] = [32_700_001, 32_700_002];
const OUTAGE_PATIENCE_MILLISECONDS = 30_000;
const RETRY_MILLISECONDS = 250;
const TRANSACTION_HAS_FAILED = '25P02';

/** A presence's lock has two keys: its activity's, and the number that ends its name. */
export const keyOf = (activity: string): number => hash('sha256', activity, 'buffer').readUInt32BE() >>> 1;

interface PresenceLock {
  readonly keys: [number, number];
  readonly isRenewed: boolean;
  connection: Connection;
}

/** A presence's lock may be taken or let go in the middle of someone's transaction, unless that one has failed. */
async function betweenFailures(connection: Connection, sql: string, keys: number[]): Promise<void> {
  for (;;) {
    try {
      return void (await connection.run(sql, keys));
    } catch (error) {
      if (!(error instanceof pg.DatabaseError && error.code === TRANSACTION_HAS_FAILED)) throw error;
      await sleep(1);
    }
  }
}

/**
 * The one connection on which a process writes. It holds the process's presences too, so that work which others have
 * seen end can commit nothing more.
 */
export class Writer implements Driver {
  readonly #url: string;
  readonly #presences = new Set<PresenceLock>();
  #connection: Promise<Connection> | undefined;
  #queue = Promise.resolve();
  #release = (): void => undefined;
  #askedAt = 0;

  constructor(url: string) {
    this.#url = url;
  }

  async #connect(): Promise<Connection> {
    const connection = await Connection.open(this.#url);
    // The session keeps its plans, also those that check references. One made while a table was small would
    // read the whole table for each new row, however far a payroll or an import has grown it since.
    await connection.run(`set enable_seqscan = off; select pg_advisory_lock_shared(${IN_USE_LOCK})`);
    for (const presence of this.#presences) {
      if (!presence.isRenewed) continue;
      await connection.run('select pg_try_advisory_lock($1, $2)', presence.keys);
      presence.connection = connection;
    }
    return connection;
  }

  /** Connects again if the last connection was lost. */
  connection(): Promise<Connection> {
    const last = this.#connection?.catch(() => undefined) ?? Promise.resolve(undefined);
    return (this.#connection = last.then((open) => (open && !open.isLost ? open : this.#connect())));
  }

  async announce(activity: string, isRenewed: boolean): Promise<Presence> {
    const number = randomInt(2 ** 31);
    const lock: PresenceLock = {
      keys: [keyOf(activity), number],
      isRenewed,
      connection: await this.connection(),
    };
    await betweenFailures(lock.connection, 'select pg_advisory_lock($1, $2)', lock.keys);
    this.#presences.add(lock);
    return {
      name: `${activity}.${number}`,
      end: async () => {
        this.#presences.delete(lock);
        await betweenFailures(lock.connection, 'select pg_advisory_unlock($1, $2)', lock.keys).catch(
          (error: unknown) => {
            if (!lock.connection.isLost) throw error;
          },
        );
      },
    };
  }

  /** Keeps every other process from opening the database until this one closes it. */
  async takeOver(purpose: string): Promise<void> {
    const connection = await this.connection();
    const [lock] = await connection.run<{ taken: number }>(
      `select pg_try_advisory_lock(${IN_USE_LOCK}) as taken`,
    );
    if (!lock?.taken) refuseInUse(purpose);
  }

  async init(): Promise<void> {}

  /** Saves queue for the one connection, and their time in that queue counts towards their patience. */
  async acquireConnection(): Promise<Connection> {
    const [askedAt, before] = [performance.now(), this.#queue];
    let release = (): void => undefined;
    this.#queue = new Promise((resolve) => (release = resolve));
    await before;
    [this.#askedAt, this.#release] = [askedAt, release];
    return this.connection().catch((error: unknown) => {
      release();
      throw error;
    });
  }

  async releaseConnection(): Promise<void> {
    this.#release();
  }

  async beginTransaction(connection: Connection): Promise<void> {
    if ([...this.#presences].some((presence) => presence.connection !== connection))
      throw new DatabaseAway('The database went away during long work. Nothing more of it was saved');
    const patience = Math.max(
      1,
      Math.round(LOCK_PATIENCE_MILLISECONDS - (performance.now() - this.#askedAt)),
    );
    connection.inTransaction = true;
    try {
      await connection.run(`begin isolation level read committed;
        set local lock_timeout = ${patience}; select pg_advisory_xact_lock(${WRITE_LOCK})`);
    } catch (error) {
      await this.rollbackTransaction(connection);
      throw error;
    }
  }

  /** The version is random, so that none comes twice after a failover to a replica that was behind. */
  async commitTransaction(connection: Connection): Promise<void> {
    const version = randomInt(2 ** 47);
    try {
      await connection.run(`
        with bumped as (update "storeVersion" set version = ${version}
          where pg_current_xact_id_if_assigned() is not null returning version)
        insert into "storeCommits" select version, now() from bumped; commit`);
    } catch (error) {
      if (!(error instanceof DatabaseAway && (await this.#wasCommitted(version)))) throw error;
    }
    connection.inTransaction = false;
  }

  /**
   * Finds out whether a commit whose answer was lost took effect. Getting the write lock proves that its session has
   * ended.
   */
  async #wasCommitted(version: number): Promise<boolean> {
    const askedAt = performance.now();
    while (performance.now() - askedAt < OUTAGE_PATIENCE_MILLISECONDS) {
      try {
        const found = await (
          await this.connection()
        ).run(`
          set local lock_timeout = ${OUTAGE_PATIENCE_MILLISECONDS}; select pg_advisory_xact_lock(${WRITE_LOCK});
          select from "storeCommits" where version = ${version}`);
        return found.length > 0;
      } catch (error) {
        if (!(error instanceof Trouble)) throw error;
        await sleep(RETRY_MILLISECONDS);
      }
    }
    throw new Trouble('The database went away while saving. It may be saved: look before you try again');
  }

  async rollbackTransaction(connection: Connection): Promise<void> {
    connection.inTransaction = false;
    // The server rolls back for a session that has ended, and the first error is the one to pass on.
    await connection.run('rollback').catch(() => undefined);
  }

  async destroy(): Promise<void> {
    await this.#queue;
    await (await this.#connection?.catch(() => undefined))?.close();
  }
}
