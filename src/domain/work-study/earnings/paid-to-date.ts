import { updateRows } from '#db/rows';
import { addDays, type Day, daysBetween, later, shortDay } from '#values/day';
import { type Explanation, table } from '#values/explanation';
import { type Cents, formatHundredths, formatMoney, sumOf } from '#values/hundredths';
import type { Change, Context } from '../../site/context.ts';
import type { Position } from '../positions/position.ts';
import { payPeriodDays } from '../settings.ts';
import { formatShares, paidOf, type EarningsPosting, postingsOf, withoutReversals } from './postings.ts';

const PERIODS_AVERAGED = 3;
/** Keeps a trickle of earnings from giving a date beyond the calendar. */
const MOST_DAYS_AHEAD = 3650;

interface Pace {
  /** `amount` was earned in the `days` that end on `through`. */
  readonly amount: Cents;
  readonly days: number;
  readonly through: Day;
  readonly runsOutOn: Day;
}

/** From the last three pay periods. Null while they hold no earnings. */
function paceOf(
  { workStart, left }: Pick<Position, 'workStart' | 'left'>,
  postings: readonly EarningsPosting[],
  periodDays: number,
): Pace | null {
  const periods = withoutReversals(postings);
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

export function runOutDate(
  context: Context,
  position: Pick<Position, 'workStart' | 'left'>,
  postings: readonly EarningsPosting[],
): Day | null {
  return paceOf(position, postings, context.setting(payPeriodDays))?.runsOutOn ?? null;
}

export async function forecastRunOutDate(change: Change, position: Position): Promise<void> {
  const runsOutOn = runOutDate(change, position, await postingsOf(change, position.id));
  await updateRows(change.db, 'workStudyPositions', { id: position.id }, { runsOutOn });
}

function sourceOf({ source, reverses }: EarningsPosting): string {
  if (reverses !== null) return 'reversed';
  return source === 'hours' ? 'typed' : 'payroll';
}

/** What has been paid to date: each posting and its split. */
export async function explainPaid(context: Context, position: Position): Promise<Explanation> {
  const postings = await postingsOf(context, position.id);
  if (postings.length === 0) return ['Nothing has been earned in this position yet.'];
  const amounts = (rows: readonly EarningsPosting[]): string[] =>
    (['amount', 'federal', 'departmentShare', 'overage'] as const).map((part) =>
      formatMoney(sumOf(rows, (row): Cents => row[part])),
    );
  const rows = postings.map((posting) => [
    shortDay(posting.periodEnd),
    sourceOf(posting),
    posting.hours === null ? '' : formatHundredths(posting.hours),
    ...amounts([posting]),
  ]);
  const shares = [
    ...new Set(withoutReversals(postings).map((posting) => formatShares(posting.federalPercent))),
  ];
  return [
    table([
      ['Period end', 'Source', 'Hours', 'Earned', 'Federal', 'Dept', 'Overage'],
      ...rows,
      ['Total', '', '', ...amounts(postings)],
    ]),
    '',
    `Paid to date is federal + dept = ${formatMoney(paidOf(position))}, split ${shares.join(' and ')}.`,
    'Overage is earned beyond the allocation, and the department pays it all.',
  ];
}

/** When the money runs out. */
export async function explainPace(context: Context, position: Position): Promise<Explanation> {
  const pace = paceOf(position, await postingsOf(context, position.id), context.setting(payPeriodDays));
  if (!pace) return ['There are no recent earnings to judge the pace by.'];
  return [
    `${formatMoney(pace.amount)} was earned in the ${pace.days} days to ${shortDay(pace.through)}.`,
    `At that pace the ${formatMoney(position.left)} left lasts until ${shortDay(pace.runsOutOn)}.`,
    `The work period ends on ${shortDay(position.workEnd)}.`,
  ];
}
