import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Cents } from '#values/hundredths';

export type JournalKind =
  'ach-return' | 'ach-resend' | 'manual-check' | 'escheat' | 'cancel' | 'claim' | 'statement';

/** What a clerk books a line of the statement as. */
export type BookedKind = 'deposit' | 'interest' | 'fee' | 'other';
/** What was on the books before the statement showed it. */
export type MatchedKind = 'ach' | 'return' | 'refund';
export type StatementLineKind = 'new' | 'unknown return' | BookedKind | MatchedKind | 'ignored';

/** A check by its number, or an ACH entry by its id. */
export type UnclaimedKey = { kind: 'check' | 'ach'; itemId: number };

export interface SaasLedgerTables {
  /** An account's number and name, from when they were set. Earlier rows keep earlier journals as they were. */
  ledgerAccounts: {
    /** What Greenbar uses it for, or the number of an account that the site added. */
    account: string;
    /** It holds for the runs finalized after this one, and for other journals from `day`. */
    afterSequence: number;
    day: Day;
    /** `XXX` at its end stands for the center. */
    number: string;
    name: string;
  };
  /** A debit and its equal credit, outside any payroll run. */
  journalEvents: {
    id: Generated<number>;
    kind: JournalKind;
    /** Such as a check or trace number. */
    reference: string;
    day: Day;
    debit: string;
    debitNumber: string;
    credit: string;
    creditNumber: string;
    amount: Cents;
    center: string | null;
    studentId: string | null;
    memo: string;
    userId: string;
  };
  /** A line of the bank's statement that is no check. */
  statementLines: {
    id: Generated<number>;
    /** Both are null for a line that was typed. */
    fileId: number | null;
    line: number | null;
    /** Null for a deposit in transit. */
    bankDay: Day | null;
    /** Below zero when money left the account. */
    amount: Cents;
    text: string;
    kind: StatementLineKind;
    /** The other side of a line that was booked. */
    account: string | null;
    /** The day on which the books have it. */
    bookDay: Day | null;
    /** The first day of the month that must explain it, for an exception that was rejected after its own month had closed. */
    carriedTo: Day | null;
  };
  /** Each ACH batch, return and refund explains at most one line. */
  statementMatches: { source: string; lineId: number };
  /** Lessens the claim that a bank item gave rise to. */
  claimSettlements: {
    id: Generated<number>;
    itemId: number;
    how: 'refund' | 'write-off';
    day: Day;
    amount: Cents;
    reason: string;
    userId: string;
  };
  /** A bank statement, and its month's close. */
  statements: {
    endDay: Day;
    openingBalance: Cents;
    balance: Cents;
    submittedBy: string | null;
    /** JSON: the proof as it was submitted. */
    figures: string | null;
    closedBy: string | null;
    closedDay: Day | null;
    /** Where the books stood at the close. Anything entered later under an earlier date counts in the next month. */
    lastCheckEvent: number | null;
    lastAchEntry: number | null;
    returnedToDate: Cents | null;
  };
  /** The first letter that told the payee. */
  unclaimedLetters: UnclaimedKey & { day: Day };
  /** Pending, or approved and done. One that is rejected or withdrawn is deleted. */
  unclaimedRequests: UnclaimedKey & {
    action: 'escheat' | 'cancel';
    /** The check or trace number. */
    reference: string;
    payee: string;
    studentId: string | null;
    /** Of the last known address. Empty if there is none. */
    state: string;
    payDate: Day;
    amount: Cents;
    reason: string;
    submittedBy: string;
    approvedBy: string | null;
    approvedDay: Day | null;
  };
}
