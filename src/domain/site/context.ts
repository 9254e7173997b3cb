import type { Db, Presences, Upkeep } from '#db/store';
import type { runCommand } from '#machine/commands';
import type { Folder } from '#machine/folder';
import type { askLdap } from '#machine/ldap';
import type { Moment } from '#values/moment';
import type { Actor } from '../access/actor.ts';
import type { Setting } from './setting.ts';

export type FolderName = 'inbox' | 'outbox' | 'spool' | 'backups';

/** All that the domain may reach outside the database's tables. */
export interface Surroundings {
  readonly presences: Presences;
  readonly folder: (name: FolderName) => Folder;
  readonly runCommand: typeof runCommand;
}

/** What a domain function needs in order to read: who asks, and when. */
export interface Context extends Surroundings {
  readonly db: Db;
  readonly actor: Actor;
  readonly now: Moment;
  readonly training: boolean;
  setting<T>(setting: Setting<T>): T;
}

/** A context whose queries all see the same instant, so that the figures of a report or a file agree. */
export interface Snapshot extends Context {
  readonly isSnapshot: true;
}

/** A context inside a write transaction. A function that stores anything takes one. */
export interface Change extends Snapshot {
  /** Adds a row to the audit trail. Say that an SSN, PIN or password changed, never its value. */
  audit(action: string, record: string, detail?: string): void;
  /** What its maker should be told of the work so far, though it breaks no rule. Each is given once. */
  warnings(): Promise<string[]>;
  /** Runs once the transaction has committed, and not at all if it fails. */
  afterCommit(work: (site: Site) => Promise<void>): void;
}

/** An auditor may make a change only if it is `personal`: to their own password, printouts or downloads. */
export type Reach = 'records' | 'personal';

/** An open installation. */
export interface Site extends Surroundings {
  readonly directory: string;
  readonly store: Upkeep;
  /** If so, this process must leave all work that may be long to a task. */
  readonly servesTerminals: boolean;
  /** It may wait seconds for the network, so it is never called inside a transaction. */
  readonly askLdap: typeof askLdap;
  read(actor: Actor): Promise<Context>;
  /** Others may go on writing meanwhile, and so may `work`, through `change`. */
  snapshot<T>(actor: Actor, work: (snapshot: Snapshot) => Promise<T>): Promise<T>;
  /** Lets every process see that `activity` is under way while `work` runs. `work` is given the presence's name. */
  whilePresent<T>(activity: string, work: (presence: string) => Promise<T>): Promise<T>;
  /** One transaction. Inside it use only `change.db`, and never wait for a person. An auditor's is refused. */
  change<T>(actor: Actor, work: (change: Change) => Promise<T>, reach?: Reach): Promise<T>;
  /** Remembers what `load` gives until a `read` finds that any process has committed: for what every key needs. */
  cached<T>(key: string, load: (db: Db) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** What an import announces while it has the write lock. */
export const STORING_A_FILE = 'storing';

/** A part of a list too long to load whole. */
export interface Slice {
  readonly offset: number;
  readonly limit: number;
}

/** The order in which an operator asked for a list. */
export interface Order<By extends string = string> {
  readonly by: By;
  readonly descending: boolean;
}

/** What storing a record did. */
export type Outcome = 'added' | 'changed' | 'unchanged';
