// The four quarters, which are added up by pay date, against the W-3, which is added up by student.
import { totalOf } from '#formats/efw2';
import { type Cents, formatMoney, minus } from '#values/hundredths';
import { daysOfQuarter } from '#values/quarter';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { ADMINS } from '../roles.ts';
import { canBeFiled, eachW2 } from '../w2/wages.ts';
import { daysOfYear, totalPaid, wagesPaid } from '../wages/paid.ts';

const TIES = [
  ['Line 2, box 1: wages', 'wages', 'wages'],
  ['Line 3, box 2: income tax', 'fit', 'incomeTax'],
  ['Line 5a, box 3: Soc Sec wages', 'socialWages', 'socialWages'],
  ['Box 4: Soc Sec withheld', 'soc', 'socialTax'],
  ['Line 5c, box 5: Medicare wages', 'wages', 'medicareWages'],
  ['Box 6: Medicare withheld', 'med', 'medicareTax'],
] as const;

type Tie = Readonly<Record<'q1' | 'q2' | 'q3' | 'q4' | 'total' | 'w3' | 'difference', Cents>> & {
  readonly title: string;
};

interface YearTie {
  readonly ties: readonly Tie[];
  readonly verdict: string;
}

/** It reads every payment of the year. */
export async function tieYear(context: Context, year: number): Promise<YearTie> {
  requireRole(context.actor, ADMINS);
  let [w3, leftOut] = [totalOf([]), 0];
  for await (const w2 of eachW2(context.db, year)) {
    if (canBeFiled(w2)) w3 = totalOf([w3, w2]);
    else leftOut += 1;
  }
  const paid = await wagesPaid(context.db, daysOfYear(year), 'day');
  const ties = TIES.map(([title, name, box]) => {
    const inQuarter = (quarter: number): Cents => {
      const { from, to } = daysOfQuarter({ year, quarter });
      return totalPaid(paid.filter(({ key }) => key >= from && key <= to))[name];
    };
    const total = totalPaid(paid)[name];
    const quarters = { q1: inQuarter(1), q2: inQuarter(2), q3: inQuarter(3), q4: inQuarter(4) };
    return { title, ...quarters, total, w3: w3[box], difference: minus(total, w3[box]) };
  });
  const remedy = leftOut > 0 ? 'SA.UT.W2 lists W-2s left out' : 'Run "greenbar verify"';
  const verdict = ties.every(({ difference }) => difference === 0)
    ? `The four quarters of ${year} agree with the W-3: wages ${formatMoney(w3.wages)}`
    : `The quarters of ${year} differ from the W-3. ${remedy}`;
  return { ties, verdict };
}
