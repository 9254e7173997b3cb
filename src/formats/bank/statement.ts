import type { Day } from '#values/day';
import type { Cents } from '#values/hundredths';

interface Placed {
  readonly line: number;
  /** The bank's own words. */
  readonly text: string;
  /** Null where the file does not say. */
  readonly account: string | null;
}

/** A row that names a check. Below zero the bank paid it; above, it is a credit that may reverse a payment. */
export interface CheckRow extends Placed {
  /** Seven digits, or more where the bank's number is longer than any of ours. */
  readonly number: string;
  readonly day: Day;
  readonly amount: Cents;
}

/** A deposit, fee or the like. It is only counted, so what cannot be read of it is left out. */
export interface OtherRow extends Placed {
  readonly number: null;
  readonly day: Day | null;
  readonly amount: Cents | null;
  /** The bank calls it a check, and gives no number for it. */
  readonly calledCheck: boolean;
  /** Numbers on it that may be a check's all the same, as when a payee turns a check into an ACH debit. */
  readonly mentions: readonly string[];
}

export type BankRow = CheckRow | OtherRow;

/** What a bank's file says, whatever its format. */
export interface Statement {
  readonly rows: readonly BankRow[];
  readonly warnings: readonly string[];
}

export interface BankFile extends Statement {
  readonly name: string;
  readonly format: 'CSV' | 'Excel' | 'BAI2' | 'OFX';
  /** SHA-256 of its bytes. */
  readonly digest: string;
}
