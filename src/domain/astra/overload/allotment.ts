import { formatHundredths as show, least, minus, notBelowZero, plus, type Points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { PointTotals } from '../assignments/totals.ts';

export const ALL_DESIGNATED = 'All Overload has been Designated';
export const NO_OVERLOAD = 'Employee has no Overload in this term';

export interface Split {
  readonly bank: Points;
  readonly pay: Points;
}

/** An assignment's points, with those of them that are designated already. */
interface Designated extends Split {
  readonly points: Points;
}

export const undesignated = ({ overload, designated }: PointTotals): Points =>
  notBelowZero(minus(overload, designated));

/** What designating the row takes: the smaller of its own free points and the overload still undesignated. */
export function allot(totals: PointTotals, row: Designated): Points {
  if (totals.overload === 0) refuse(NO_OVERLOAD, 'choice');
  if (undesignated(totals) === 0) refuse(ALL_DESIGNATED, 'choice');
  const free = minus(row.points, plus(row.bank, row.pay));
  if (free <= 0) refuse('All points of this assignment are designated. Choose another', 'choice');
  return least(free, undesignated(totals));
}

/** What `last` takes once the `earlier` rows have had their turn. */
export function allotLast(totals: PointTotals, earlier: readonly Designated[], last: Designated): Points {
  const after = earlier.reduce(
    (sofar, row) => ({ ...sofar, designated: plus(sofar.designated, allot(sofar, row)) }),
    totals,
  );
  return allot(after, last);
}

export function requireWholeSplit(split: Split, available: Points): Split {
  const total = plus(split.bank, split.pay);
  if (split.bank < 0 || split.pay < 0) refuse('Neither Bank nor Pay can be less than 0.00', 'bank');
  if (total !== available)
    refuse(`Bank and Pay come to ${show(total)} but must add up to ${show(available)}`, 'bank');
  return split;
}
