import { inBatches } from '#db/statements';
import { addDays, type Day, daysBetween, longDay } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, divideHalfUp, formatHundredths, type Hours, hours, sumOf } from '#values/hundredths';
import type { Ayr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { SIS_USERS } from '../../records/students.ts';
import { periodHolding } from '../calendar/pay-periods.ts';
import { listPositions, type Position } from '../positions/position.ts';
import { payPeriodDays, weeklyHoursLimit } from '../settings.ts';
import { requireDepartment } from '../setup/departments.ts';
import { type EarningsPosting, postingsOf, postingsOfEach, withoutReversals } from './postings.ts';

const DAYS_A_WEEK = 7;

type Worked = Pick<EarningsPosting, 'periodEnd' | 'hours' | 'amount'> & { readonly hourlyRate: Cents };

/** A range of pay period end dates, both included. */
interface PeriodEnds {
  readonly from: Day;
  readonly to: Day;
}

/** Payroll may send an amount without its hours. */
const hoursOf = (worked: Worked): Hours =>
  worked.hours ?? hours(divideHalfUp(worked.amount * 100, worked.hourlyRate));

/** The average over one pay period's length of days, ending on `end`. */
function hoursAWeek(worked: readonly Worked[], end: Day, periodDays: number): Hours {
  const before = addDays(end, -periodDays);
  const within = worked.filter(({ periodEnd }) => periodEnd > before && periodEnd <= end);
  return hours(divideHalfUp(sumOf(within, hoursOf) * DAYS_A_WEEK, periodDays));
}

/** The period ends whose weekly average includes the hours of this pay period. */
function periodEndsCounting(context: Context, periodEnd: Day): PeriodEnds {
  return { from: periodEnd, to: addDays(periodEnd, context.setting(payPeriodDays) - 1) };
}

/** The last two pay periods, and one that is being typed ahead of its end. */
export function recentPeriods(context: Context): PeriodEnds {
  const [today, periodDays] = [context.now.day, context.setting(payPeriodDays)];
  return { from: addDays(today, 1 - 2 * periodDays), to: addDays(today, periodDays) };
}

/**
 * Stores the weekly averages after each posting, so that a menu need not read the postings. It takes the period that
 * was posted for each of some hundreds of students.
 */
export async function recordWeeklyHours(change: Change, posted: ReadonlyMap<string, Day>): Promise<void> {
  const periodDays = change.setting(payPeriodDays);
  const days = [...posted.values()].sort();
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) return;
  const postings = await change.db
    .selectFrom('workStudyPositions')
    .innerJoin('workStudyPostings', 'positionId', 'workStudyPositions.id')
    .select(['studentId', 'workStudyPostings.id', 'reverses', 'periodEnd', 'hours', 'amount', 'hourlyRate'])
    .where('studentId', 'in', [...posted.keys()])
    .where('periodEnd', '>', addDays(first, -periodDays))
    .where('periodEnd', '<=', periodEndsCounting(change, last).to)
    .execute();
  const byStudent = groupBy(postings, ({ studentId }) => studentId);
  const rows = [...posted].flatMap(([studentId, day]) => {
    const { from, to } = periodEndsCounting(change, day);
    const worked = withoutReversals(byStudent.get(studentId) ?? []);
    const ends = new Set(worked.map(({ periodEnd }) => periodEnd).filter((end) => from <= end && end <= to));
    return [...ends].map((end) => ({
      studentId,
      periodEnd: end,
      weeklyHours: hoursAWeek(worked, end, periodDays),
    }));
  });
  for (const batch of inBatches(rows))
    await change.db
      .insertInto('workStudyWeeklyHours')
      .values(batch)
      .onConflict((conflict) =>
        conflict
          .columns(['studentId', 'periodEnd'])
          .doUpdateSet(({ ref }) => ({ weeklyHours: ref('excluded.weeklyHours') })),
      )
      .execute();
}

/** For each of these students, the highest weekly average, in all positions together. */
export async function busiestWeeks(
  { db }: Context,
  students: readonly { readonly studentId: string }[],
  { from, to }: PeriodEnds,
): Promise<Map<string, Hours>> {
  const busiest = new Map<string, Hours>();
  for (const ids of inBatches([...new Set(students.map(({ studentId }) => studentId))])) {
    const rows = await db
      .selectFrom('workStudyWeeklyHours')
      .select(({ fn }) => ['studentId', fn.max('weeklyHours').as('most')])
      .where('studentId', 'in', ids)
      .where((where) => where.between('periodEnd', from, to))
      .groupBy('studentId')
      .execute();
    for (const { studentId, most } of rows) busiest.set(studentId, most);
  }
  return busiest;
}

/** `20` */
export const weeklyLimitText = (context: Context): string =>
  formatHundredths(context.setting(weeklyHoursLimit)).replace(/\.00$/, '');

const PERIODS_LISTED = 8;

interface TimeSheetRow extends Position {
  /** What counts for the pay period. */
  readonly posting: EarningsPosting | undefined;
}

interface TimeSheet {
  readonly departmentName: string;
  readonly periodEnd: Day;
  /** The open positions, and closed ones that have earnings in the period. */
  readonly lines: readonly TimeSheetRow[];
}

export async function loadTimeSheet(
  context: Context,
  year: Ayr,
  department: string,
  periodEnd: Day,
): Promise<TimeSheet> {
  const { name: departmentName } = await requireDepartment(context, department);
  const periodStart =
    (await periodHolding(context, periodEnd))?.periodStart ??
    addDays(periodEnd, 1 - context.setting(payPeriodDays));
  const lines: TimeSheetRow[] = [];
  for (const positions of inBatches(await listPositions(context, year, department))) {
    const postingsFor = await postingsOfEach(context, positions);
    for (const position of positions) {
      const posting = withoutReversals(postingsFor(position)).find((each) => each.periodEnd === periodEnd);
      // The old rate's hours can still be typed for a period that began before its raise.
      const isOpen = position.lastDay ? periodStart <= position.lastDay : position.closedOn === null;
      if (posting || isOpen) lines.push({ posting, ...position });
    }
  }
  return { departmentName, periodEnd, lines };
}

/** Pay periods that have earnings, the latest first, and those that follow them up to the one under way. */
export async function knownPeriodEnds(context: Context): Promise<{ periodEnd: Day; isNew: boolean }[]> {
  const { db, actor, now } = context;
  requireRole(actor, SIS_USERS);
  const periodDays = context.setting(payPeriodDays);
  const used = await db
    .selectFrom('workStudyWeeklyHours')
    .select('periodEnd')
    .distinct()
    .where('periodEnd', '>', addDays(now.day, -PERIODS_LISTED * periodDays))
    .orderBy('periodEnd', 'desc')
    .execute();
  const ends = used.map(({ periodEnd }) => ({ periodEnd, isNew: false }));
  while (ends[0] && ends[0].periodEnd < now.day) {
    ends.unshift({ periodEnd: addDays(ends[0].periodEnd, periodDays), isNew: true });
  }
  return ends;
}

/** Earnings a few days apart are most likely one pay period under two dates, and would both count. */
async function nearbyPeriod(context: Context, { id, name }: Position, periodEnd: Day): Promise<string[]> {
  const near = withoutReversals(await postingsOf(context, id)).filter(
    (other) =>
      other.amount > 0 &&
      Math.abs(daysBetween(other.periodEnd, periodEnd)) * 2 < context.setting(payPeriodDays),
  );
  const other = near.find((each) => each.periodEnd !== periodEnd);
  if (!other || !near.some((each) => each.periodEnd === periodEnd)) return [];
  return [`${name} also has earnings for ${longDay(other.periodEnd)}`];
}

/** What to tell a department that has just typed these positions' hours. */
export async function hoursWarnings(
  context: Context,
  positions: readonly Position[],
  periodEnd: Day,
): Promise<string[]> {
  const weekly = await busiestWeeks(context, positions, periodEndsCounting(context, periodEnd));
  const warnings = new Set<string>();
  const listed = await periodHolding(context, periodEnd);
  if (listed && listed.periodEnd !== periodEnd)
    warnings.add(`the calendar ends this period on ${longDay(listed.periodEnd)}`);
  for (const position of positions) {
    for (const warning of await nearbyPeriod(context, position, periodEnd)) warnings.add(warning);
    const worked = weekly.get(position.studentId);
    if (worked === undefined || worked <= context.setting(weeklyHoursLimit)) continue;
    warnings.add(
      `${position.name} is at ${formatHundredths(worked)} hours a week, over ${weeklyLimitText(context)}`,
    );
  }
  return [...warnings];
}
