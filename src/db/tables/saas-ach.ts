import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Cents } from '#values/hundredths';
import type { Flag } from '../columns.ts';

/** To a bank, a pay card is a checking account. */
export type AccountType = 'CHECKING' | 'SAVINGS' | 'CARD';

export type BankAccount = { routingNumber: string; accountNumber: string; accountType: AccountType };

/** A `held` entry never left, because its account was stopped. It is owed, as a `returned` one is. */
export type EntryState =
  'sent' | 'returned' | 'held' | 'sent again' | 'paid by check' | 'backed out' | 'escheated' | 'cancelled';

export interface SaasAchTables {
  /** A value of an opening balance that changed after its payee's first run. */
  openingChanges: { id: Generated<number>; center: string | null; studentId: string | null; detail: string };
  depositAccounts: BankAccount & {
    studentId: string;
    /** Null until a prenote or a deposit has gone to it. */
    usableFrom: Day | null;
  };
  /** A center, or a student's account, as it will be once a second person approves. */
  accountRequests: BankAccount & {
    id: Generated<number>;
    center: string | null;
    studentId: string | null;
    name: string | null;
    latinName: string | null;
    type: 'CONTRACT' | 'CCC' | null;
    source: 'screen' | 'import' | 'bank';
    submittedBy: string;
    submittedDay: Day;
    stage: 'pending' | 'approved' | 'dropped';
  };
  /** What a run deposits for each student, and to which account. An amount of zero is a prenote. */
  deposits: BankAccount & { runId: number; studentId: string; center: string; amount: Cents };
  /** An outbox file of ACH entries. The next file's trace numbers go on from `lastSequence`. */
  achFiles: { id: number; lastSequence: number };
  /** A file that left after the backup that was restored, until its payments are made again. */
  lostAchFiles: {
    sha256: string;
    name: string;
    /** The payroll that it paid, or the entries that it sent again. */
    purpose: string;
    /** A digest of its payees and amounts. */
    credits: string;
    afterSequence: number;
    lastSequence: number;
    /** The last of `achFiles` at the restore, or 0. */
    followsFileId: number;
  };
  /** A credit to a student, or without one to the center. An amount of zero is a prenote. */
  achEntries: BankAccount & {
    id: Generated<number>;
    /** Both are null for an entry that was held. */
    fileId: number | null;
    trace: string | null;
    /** An entry that is sent again keeps the run and payment of the one that it replaces. */
    runId: number;
    center: string;
    studentId: string | null;
    paymentId: number | null;
    amount: Cents;
    effectiveDate: Day;
    replacesId: number | null;
    state: EntryState;
    /** The bank's code for its return or its notification of change. */
    reason: string | null;
    /** The day on which the money came back, or was held. */
    owedFrom: Day | null;
    /** The day on which it ceased to be owed. */
    settledDate: Day | null;
    stopsAccount: Generated<Flag>;
    /** The latest request to pay it by check. */
    checkRequestId: number | null;
  };
  /** Waits for a second person, and is then deleted. */
  achRequests: {
    entryId: number;
    kind: 'resend' | 'release' | 'return';
    /** For a resend: the account that its submitter saw. */
    account: string | null;
    /** For a return that no file reported. */
    reason: string | null;
    day: Day | null;
    submittedBy: string;
  };
  /** A return or a notification of change, as the bank sent it. */
  achNotices: {
    id: Generated<number>;
    /** Tells one that comes again in another file. */
    fingerprint: string;
    day: Day;
    code: string;
    /** Of the original entry. */
    trace: string;
    accountNumber: string;
    amount: Cents;
    name: string;
    entryId: number | null;
    /** One that is `listed` posted nothing, and waits until a person has `noted` what was done. */
    outcome: 'returned' | 'corrected' | 'listed' | 'noted';
    remark: string;
  };
}
