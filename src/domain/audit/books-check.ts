import type { Context } from '../site/context.ts';

export interface Findings {
  /** Something that does not add up. Name the record, and give the stored figure and the recomputed one. */
  fault(message: string): void;
  /** A line that `greenbar verify` prints whether or not anything is wrong. */
  say(line: string): void;
}

/**
 * An area's share of `greenbar verify`: the default export of its `books.ts`, alone or in a list.
 * It recomputes a ledger from its rows. Its context is one unchanging, read-only view, perhaps of a backup.
 */
export interface BooksCheck {
  /** Such as `ASTRA overload bank`. */
  readonly title: string;
  check(context: Context, findings: Findings): Promise<void>;
}
