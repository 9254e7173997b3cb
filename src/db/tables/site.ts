import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Flag } from '../columns.ts';

/** `drafted` lies in the outbox under a hidden name. `held` may have left before; `withheld` is what an operator kept back. */
export type OutboxState = 'waiting' | 'drafted' | 'held' | 'sent' | 'withheld';

export type SpoolFormat = 'text' | 'csv' | 'pdf';
/** Wide fanfold paper, or upright letter paper for notices and forms. */
export type Paper = 'greenbar' | 'plain';
export type PrintState = 'ready' | 'printing' | 'printed' | 'failed';

export interface SiteTables {
  installation: {
    id: 1;
    training: Flag;
    /** Where a training clock stands; null while it follows real time. */
    clockEpochMilliseconds: number | null;
    /** ASTRA paid people under a release without adjustments, and the differences of that time are yet to be set aside. */
    inheritsPay: Generated<Flag>;
    /** Names the key under which the secret columns are sealed. Null while they are plain. */
    keyId: string | null;
    /** They are sealed, but the database's spare bytes may still hold what they were before. */
    needsScrubbing: Generated<Flag>;
  };
  settings: { name: string; value: string };
  auditTrail: {
    id: Generated<number>;
    epochMilliseconds: number;
    day: Day;
    userId: string;
    action: string;
    record: string;
    detail: string;
    /** SHA-256 of the entry and of the hash before it. */
    hash: string;
  };
  outboxFiles: {
    id: Generated<number>;
    name: string;
    kind: string;
    /** Of a file that was streamed, its first part. */
    content: Buffer;
    createdEpochMilliseconds: number;
    /** Of the file as it was made. */
    sha256: string;
    /** Of the stored copy, once an SSN has been erased from it. */
    blankedSha256: string | null;
    state: OutboxState;
    /** Why it is held, or who decided about it. */
    note: Generated<string>;
    /** From its maker, for whoever sends it on. */
    remark: Generated<string>;
  };
  /** The rest of a large file, from 1. */
  outboxParts: { fileId: number; number: number; content: Buffer };
  signOnFailures: { nameDigest: number; failures: number };
  users: {
    userId: string;
    employeeId: string | null;
    /** Whose timesheets are their own. */
    studentId: string | null;
    passwordHash: string;
    /** When the password was last set. */
    passwordDay: Day;
    mustChangePassword: Flag;
    disabled: Generated<Flag>;
    /** In a row, since the last sign-on or lock. */
    wrongPasswords: Generated<number>;
    /** When the latest lock began. It may have run out since. */
    lockedEpochMilliseconds: number | null;
    /** In a row, while signing rosters. */
    wrongPins: Generated<number>;
    lastSignOnEpochMilliseconds: number | null;
    /** When last asked, the college's directory had no such person, or had them in no group that gives a role. */
    leftDirectory: Generated<Flag>;
  };
  secondFactors: {
    userId: string;
    /** In base 32, as an authenticator app takes it. */
    secret: string;
    /** The 30-second step of the last code taken. Only a later one is taken next. */
    lastStep: number;
  };
  /** Those not yet used. */
  recoveryCodes: { userId: string; digest: string };
  userGrants: { userId: string; kind: 'roles' | 'quals' | 'departments' | 'campuses'; value: string };
  userKeys: {
    userId: string;
    fingerprint: string;
    /** As in OpenSSH's authorized_keys, without options. */
    line: string;
  };
  spoolFiles: {
    /** Never used twice, not even after a purge. */
    id: Generated<number>;
    code: string;
    title: string;
    /** Without an extension. */
    name: string;
    /**
     * Null once the file is visible. While it is being stored, the presence of the process that stores it. Empty once
     * it is deleted.
     */
    presence: string | null;
    /** The form in which it stands in `spool/`. */
    format: SpoolFormat;
    paper: Paper;
    pageCount: number;
    userId: string;
    /** JSON: the roles, quals and departments that someone else needs in order to see it. */
    audience: string;
    routing: string;
    createdEpochMilliseconds: number;
    held: Generated<Flag>;
    state: Generated<PrintState>;
    /** The printer, or why printing failed. */
    note: Generated<string>;
    delivered: Generated<Flag>;
  };
  /** The files that a 3287 printer has yet to answer for. */
  printQueue: {
    id: Generated<number>;
    fileId: number;
    printer: string;
    /** How often sending it has begun. */
    tries: number;
    /** The presence of the server that is sending it. */
    presence: string | null;
  };
  spoolPages: { fileId: number; number: number; text: string };
  spoolContents: { fileId: number; format: Exclude<SpoolFormat, 'text'>; content: Buffer };
  /** The rest of a content that is too large for its row of `spoolContents`. */
  spoolParts: SiteTables['spoolContents'] & { number: number };
}
