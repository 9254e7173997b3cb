import type { Db } from '#db/store';
import type { Moment } from '#values/moment';
import type { Actor } from '../access/actor.ts';
import type { Setting } from './setting.ts';

/** What a domain function needs in order to read: who asks, and when. */
export interface Context {
  readonly db: Db;
  readonly actor: Actor;
  readonly now: Moment;
  readonly training: boolean;
  setting<T>(setting: Setting<T>): T;
}

/** A context inside a write transaction. A function that stores anything takes one. */
export interface Change extends Context {
  /** Adds a row to the audit trail. Say that an SSN, PIN or password changed, never its value. */
  audit(action: string, record: string, detail?: string): void;
  /** Runs once the transaction has committed, and not at all if it fails. */
  afterCommit(work: (site: Site) => Promise<void>): void;
}

export type Folder = 'inbox' | 'outbox' | 'spool' | 'backups';

/** An open installation. */
export interface Site {
  readonly directory: string;
  readonly databaseFile: string;
  folder(name: Folder): string;
  read(actor: Actor): Promise<Context>;
  /** One transaction. Inside it use only `change.db`, and never wait for a person. */
  change<T>(actor: Actor, work: (change: Change) => Promise<T>): Promise<T>;
  /** Remembers what `load` gives until any process commits: for what every keystroke needs. */
  cached<T>(key: string, load: (db: Db) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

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
