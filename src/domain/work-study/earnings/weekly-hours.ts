import { addDays, type Day } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, divideHalfUp, type Hours, hours, sumOf } from '#values/hundredths';
import type { Context } from '../../site/context.ts';
import { payPeriodDays } from '../settings.ts';
import { type Posting, standing } from './postings.ts';

const DAYS_A_WEEK = 7;

type Worked = Posting & { readonly hourlyRate: Cents };

/** Payroll may send an amount without its hours. */
const hoursOf = (worked: Worked): Hours =>
  worked.hours ?? hours(divideHalfUp(worked.amount * 100, worked.hourlyRate));

/** The busiest stretch of one pay period's length that ends on or after `from`, as hours a week. */
function busiestWeek(worked: readonly Worked[], from: Day, periodDays: number): Hours {
  const totals = worked
    .filter(({ periodEnd }) => periodEnd >= from)
    .map(({ periodEnd: end }) => {
      const before = addDays(end, -periodDays);
      return sumOf(
        worked.filter(({ periodEnd }) => periodEnd > before && periodEnd <= end),
        hoursOf,
      );
    });
  return hours(divideHalfUp(Math.max(0, ...totals) * DAYS_A_WEEK, periodDays));
}

/**
 * By student, the hours a week in all their positions together, for pay periods that end from `from` to `to`.
 * It is for other rules, which check role and department themselves.
 */
export async function weeklyHours(context: Context, from: Day, to: Day): Promise<Map<string, Hours>> {
  const periodDays = context.setting(payPeriodDays);
  const rows = await context.db
    .selectFrom('workStudyPostings')
    .innerJoin('workStudyPositions', 'workStudyPositions.id', 'positionId')
    .selectAll('workStudyPostings')
    .select(['studentId', 'hourlyRate'])
    .where('periodEnd', '>', addDays(from, -periodDays))
    .where('periodEnd', '<=', to)
    .execute();
  const byStudent = groupBy(standing(rows), (row) => row.studentId);
  return new Map([...byStudent].map(([id, worked]) => [id, busiestWeek(worked, from, periodDays)]));
}

/** Of the last two pay periods, and one that is being typed ahead of its end. */
export function recentWeeklyHours(context: Context): Promise<Map<string, Hours>> {
  const [today, periodDays] = [context.now.day, context.setting(payPeriodDays)];
  return weeklyHours(context, addDays(today, 1 - 2 * periodDays), addDays(today, periodDays));
}
