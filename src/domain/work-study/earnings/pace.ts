import { addDays, type Day, daysBetween, later } from '#values/day';
import { type Cents, sumOf } from '#values/hundredths';
import type { Change } from '../../site/context.ts';
import type { Position } from '../positions/position.ts';
import { payPeriodDays } from '../settings.ts';
import { type Posting, postingsOf, standing } from './postings.ts';
import { paidOf } from './split.ts';

const PERIODS_AVERAGED = 3;
/** Keeps a trickle of earnings from giving a date beyond the calendar. */
const MOST_DAYS_AHEAD = 3650;

export interface Pace {
  /** `amount` was earned in the `days` that end on `through`. */
  readonly amount: Cents;
  readonly days: number;
  readonly through: Day;
  readonly runsOutOn: Day;
}

/** From the last three pay periods. Null while they hold no earnings. */
export function paceOf(
  { workStart, left }: Pick<Position, 'workStart' | 'left'>,
  postings: readonly Posting[],
  periodDays: number,
): Pace | null {
  const periods = standing(postings);
  const recent = periods.slice(-PERIODS_AVERAGED);
  const [first, last] = [recent[0], recent.at(-1)];
  const amount = sumOf(recent, (posting) => posting.amount);
  if (!first || !last || amount === 0) return null;

  const previous = periods.at(-PERIODS_AVERAGED - 1)?.periodEnd ?? addDays(workStart, -1);
  const through = last.periodEnd;
  const days = Math.max(1, daysBetween(later(previous, addDays(first.periodEnd, -periodDays)), through));
  const runsOutOn =
    left === 0
      ? (periods.findLast((posting) => paidOf(posting) > 0) ?? first).periodEnd
      : addDays(through, Math.min(Math.ceil((left * days) / amount), MOST_DAYS_AHEAD));
  return { amount, days, through, runsOutOn };
}

export async function foreseeRunningOut(change: Change, position: Position): Promise<void> {
  const pace = paceOf(position, await postingsOf(change, position.id), change.setting(payPeriodDays));
  await change.db
    .updateTable('workStudyPositions')
    .set({ runsOutOn: pace?.runsOutOn ?? null })
    .where('id', '=', position.id)
    .execute();
}
