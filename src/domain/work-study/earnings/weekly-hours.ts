import { inBatches } from '#db/batches';
import { addDays, type Day } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, divideHalfUp, type Hours, hours, sumOf } from '#values/hundredths';
import type { Context } from '../../site/context.ts';
import { payPeriodDays } from '../settings.ts';
import { type Posting, standing } from './postings.ts';

const DAYS_A_WEEK = 7;

type Student = { readonly studentId: string };
type Worked = Pick<Posting, 'periodEnd' | 'hours' | 'amount'> & { readonly hourlyRate: Cents };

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

/** For each of these students, the hours a week in all positions together, in pay periods that end from `from` to `to`. */
export async function weeklyHours(
  context: Context,
  students: readonly Student[],
  from: Day,
  to: Day,
): Promise<Map<string, Hours>> {
  const periodDays = context.setting(payPeriodDays);
  const weekly = new Map<string, Hours>();
  for (const ids of inBatches([...new Set(students.map(({ studentId }) => studentId))])) {
    const postings = await context.db
      .selectFrom('workStudyPositions')
      .innerJoin('workStudyPostings', 'positionId', 'workStudyPositions.id')
      .select(['workStudyPostings.id', 'reverses', 'periodEnd', 'hours', 'amount', 'studentId', 'hourlyRate'])
      .where('studentId', 'in', ids)
      .where('periodEnd', '>', addDays(from, -periodDays))
      .where('periodEnd', '<=', to)
      .execute();
    for (const [id, worked] of groupBy(standing(postings), (posting) => posting.studentId)) {
      weekly.set(id, busiestWeek(worked, from, periodDays));
    }
  }
  return weekly;
}

/** Of the last two pay periods, and one that is being typed ahead of its end. */
export function recentWeeklyHours(
  context: Context,
  students: readonly Student[],
): Promise<Map<string, Hours>> {
  const [today, periodDays] = [context.now.day, context.setting(payPeriodDays)];
  return weeklyHours(context, students, addDays(today, 1 - 2 * periodDays), addDays(today, periodDays));
}
