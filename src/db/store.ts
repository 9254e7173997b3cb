import type { Kysely } from 'kysely';
import { refuse, Trouble } from '#values/refusal';
import type { Key } from './secrets/key.ts';
import type { Tables } from './tables.ts';

export type Db = Kysely<Tables>;

export const LOCK_PATIENCE_MILLISECONDS = 60_000;

/** The write lock was not to be had, so the transaction never began. */
export class LockedOut extends Trouble {
  constructor() {
    super('Another program has the database locked. Nothing was saved; try again');
  }
}

/** For work that needs the database to itself. */
export function refuseInUse(purpose: string): never {
  refuse(`The installation is in use. Stop "greenbar serve", its jobs and every terminal, then ${purpose}`);
}

/** The database's server cannot be reached. If this comes of a transaction, nothing of it was saved. */
export class DatabaseAway extends Trouble {}

/** A sign to every process that some work is under way. It ends with its process, even after `kill -9`. */
export interface Presence {
  /** Unique, so that it can be stored beside what the work leaves unfinished. */
  readonly name: string;
  end(): Promise<void>;
}

export interface Presences {
  /**
   * A presence also ends when its process loses the database, and that process then commits nothing until it has ended
   * the presence too. One that `isRenewed` begins again instead, when the database is back.
   */
  announce(activity: string, options?: { isRenewed?: boolean }): Promise<Presence>;
  /** Whether the presence of this name has yet to end. */
  has(name: string): Promise<boolean>;
  isUnderWay(activity: string): Promise<boolean>;
}

/**
 * Called once nobody else can use the database. Gives the key for its secret columns, and how to convert their values.
 */
export type Resealing = (db: Db) => Promise<{
  readonly keyId: string;
  /** Gives a stored value as it is to be stored. Left out if they are already under that key. */
  readonly reseal?: (value: unknown) => unknown;
  readonly onCommit?: () => Promise<void>;
}>;

/** Maintenance of a database, such as backups and checks. */
export interface Upkeep {
  /** Writes the database as it is at one instant into one sealed file, and keeps no writer waiting. */
  writeBackup(path: string, key?: Key): Promise<void>;
  /** Writes a table anew, so that no erased value stays in its spare bytes. The table must have no triggers. */
  scrub(table: keyof Tables): Promise<void>;
  /** Moves the write-ahead log into the database and gives its space back, as far as can be done without waiting. */
  checkpoint(): Promise<void>;
  /** What the engine finds wrong with its pages, indexes, constraints and references. */
  faults(snapshot: Db): Promise<string[]>;
  sizeInBytes(): Promise<number>;
}

/** A database, with one writer at a time and readers that never wait. Nothing above it knows the engine. */
export interface Store extends Upkeep {
  /** For messages. */
  readonly name: string;
  readonly reader: Db;
  /** For migrations; everything else writes through `transact`. */
  readonly writer: Db;
  readonly presences: Presences;
  /** Runs `work` under the write lock and commits it durably, or stores none of it. */
  transact<T>(work: (db: Db) => Promise<T>): Promise<T>;
  /** Gives `work` the database as it is at its first query, whatever is committed meanwhile. */
  snapshot<T>(work: (db: Db) => Promise<T>): Promise<T>;
  /** True in the first transaction to commit on a server that has taken over from another, and may know less. */
  hasFailedOver(transaction: Db): Promise<boolean>;
  /** Changes whenever any process commits. */
  version(): Promise<number>;
  close(): Promise<void>;
}
