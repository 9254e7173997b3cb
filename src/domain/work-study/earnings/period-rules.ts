// Which pay periods a position can have earnings in, and how many hours a period's total can be.
import { findRows } from '#db/rows';
import { addDays, type Day, daysBetween, earlier, longDay } from '#values/day';
import { formatHundredths, type Hours, hours, plus, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import type { Context } from '../../site/context.ts';
import { periodHolding } from '../calendar/pay-periods.ts';
import type { Position } from '../positions/position.ts';
import { payPeriodDays } from '../settings.ts';
import { withoutReversals } from './postings.ts';

export const HOURS_A_DAY = hours(24_00);

interface EarningsPeriod {
  readonly periodStart: Day;
  readonly periodEnd: Day;
  /** The period end of the position's timesheet that holds `periodEnd`. */
  readonly sheetEnd: Day | undefined;
}

/**
 * For some hundreds of positions and these days. The function gives the period that ends on the day, which must have
 * a day of the work period. A last one may end after it.
 */
export async function earningsPeriods(
  context: Context,
  positions: readonly Position[],
  days: readonly Day[],
): Promise<(position: Position, periodEnd: Day) => EarningsPeriod> {
  const holding = new Map<Day, Awaited<ReturnType<typeof periodHolding>>>();
  for (const day of new Set(days)) holding.set(day, await periodHolding(context, day));
  const ends = [...holding.values()].flatMap((listed) => listed?.periodEnd ?? []);
  const positionId = positions.map(({ id }) => id);
  const sheets =
    ends.length === 0 ? [] : await findRows(context.db, 'timesheets', { positionId, periodEnd: ends });
  const sheetEnds = new Map(
    sheets.map(({ positionId, periodEnd }) => [`${positionId} ${periodEnd}`, periodEnd]),
  );
  return ({ id, workStart, workEnd }, periodEnd) => {
    const listed = holding.get(periodEnd);
    const periodStart =
      listed?.periodEnd === periodEnd
        ? listed.periodStart
        : addDays(periodEnd, 1 - context.setting(payPeriodDays));
    if (periodEnd < workStart || periodStart > workEnd)
      refuse(
        `${longDay(periodEnd)} is outside the work period, ${longDay(workStart)} to ${longDay(workEnd)}`,
        'periodEnd',
      );
    return { periodStart, periodEnd, sheetEnd: listed && sheetEnds.get(`${id} ${listed.periodEnd}`) };
  };
}

export async function requireEarningsPeriod(
  context: Context,
  position: Position,
  periodEnd: Day,
): Promise<EarningsPeriod> {
  return (await earningsPeriods(context, [position], [periodEnd]))(position, periodEnd);
}

/** For a total typed on FAO.U.CWTE: all the student's jobs together cannot fill more than the days so far. */
export async function checkPeriodHours(
  { db, now }: Context,
  position: Position,
  { periodStart, periodEnd }: EarningsPeriod,
  typed: Hours,
): Promise<void> {
  const days = daysBetween(periodStart, periodEnd) + 1;
  if (typed > days * HOURS_A_DAY)
    refuse(`A pay period of ${days} days does not have that many hours`, 'hours');
  // One day ahead is allowed, so that a period end exactly one period's length from today is accepted.
  if (daysBetween(now.day, periodStart) > 1)
    refuse(`This pay period is in the future: it begins on ${longDay(periodStart)}`, 'hours');

  const postings = await db
    .selectFrom('workStudyPositions as held')
    .innerJoin('workStudyPostings as posting', 'positionId', 'held.id')
    .select(['posting.id', 'reverses', 'periodEnd', 'hours'])
    .where('studentId', '=', position.studentId)
    .where('held.id', '<>', position.id)
    .where('periodEnd', '=', periodEnd)
    .execute();
  const total = plus(
    typed,
    sumOf(withoutReversals(postings), (posting) => posting.hours ?? hours(0)),
  );
  const daysSoFar = Math.max(1, daysBetween(periodStart, earlier(periodEnd, now.day)) + 1);
  if (total > daysSoFar * HOURS_A_DAY)
    refuse(
      `That makes ${formatHundredths(total)} hours in all jobs, in ${counted(daysSoFar, 'day')} so far`,
      'hours',
    );
}
