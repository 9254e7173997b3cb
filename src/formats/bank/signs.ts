import type { Cents } from '#values/hundredths';
import { saysCredit, saysDebit } from './wording.ts';

/** A row before it is known which sign its file gives to money paid out. */
interface Written {
  readonly number: string | null;
  readonly amount: Cents | null;
  readonly words: readonly string[];
}

/** More checks than this on the credit side, and not called credits, are no reversals. */
const MOST_BARE_REVERSALS = 2;

/**
 * Statements mostly put a minus on what is paid out, lists of paid checks put none, and a few put it on deposits.
 * The checks decide, since nearly all of them are payments. Only where they are too few do the other rows.
 */
export function paysWithMinus(rows: readonly Written[]): boolean {
  const hasMinus = ({ amount }: Written): boolean => Number(amount) < 0;
  const payments = rows.filter(({ amount, words }) => amount && !saysCredit(words));
  const lead = payments.reduce((sum, row) => sum + (row.number === null ? 0 : hasMinus(row) ? -1 : 1), 0);
  if (lead <= 0) return payments.some(hasMinus);
  if (lead > MOST_BARE_REVERSALS) return false;
  const others = payments.filter((row) => row.number === null && hasMinus(row));
  return others.some(({ words }) => lead === 1 || saysDebit(words));
}
