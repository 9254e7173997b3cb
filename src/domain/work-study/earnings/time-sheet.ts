import { addDays, type Day, daysBetween, formatDay } from '#values/day';
import { formatHundredths } from '#values/hundredths';
import type { Ayr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { SIS_USERS } from '../../students/types.ts';
import { listPositions, type Position } from '../positions/position.ts';
import { payPeriodDays, weeklyHoursLimit } from '../settings.ts';
import { requireDepartment } from '../setup/departments.ts';
import { type Posting, postingsOf, standing } from './postings.ts';
import { busiestWeeks, stretchesWith, weeklyLimitText } from './weekly-hours.ts';

const PERIODS_LISTED = 8;

export interface TimeLine extends Position {
  /** What counts for the pay period. */
  readonly posting: Posting | undefined;
}

export interface TimeSheet {
  readonly departmentName: string;
  readonly periodEnd: Day;
  /** The open positions, and closed ones that have earnings in the period. */
  readonly lines: readonly TimeLine[];
}

export async function loadTimeSheet(
  context: Context,
  year: Ayr,
  department: string,
  periodEnd: Day,
): Promise<TimeSheet> {
  const { name: departmentName } = await requireDepartment(context, department);
  const lines: TimeLine[] = [];
  for (const position of await listPositions(context, year, department)) {
    const posting = standing(await postingsOf(context, position.id)).find(
      (each) => each.periodEnd === periodEnd,
    );
    if (posting || position.closedOn === null) lines.push({ ...position, posting });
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
  const near = standing(await postingsOf(context, id)).filter(
    (other) =>
      other.amount > 0 &&
      Math.abs(daysBetween(other.periodEnd, periodEnd)) * 2 < context.setting(payPeriodDays),
  );
  const other = near.find((each) => each.periodEnd !== periodEnd);
  if (!other || !near.some((each) => each.periodEnd === periodEnd)) return [];
  return [`${name} also has earnings for ${formatDay(other.periodEnd, 'MM/DD/YYYY')}`];
}

/** What to tell a department that has just typed these positions' hours. */
export async function hoursWarnings(
  context: Context,
  positions: readonly Position[],
  periodEnd: Day,
): Promise<string[]> {
  const weekly = await busiestWeeks(context, positions, stretchesWith(context, periodEnd));
  const warnings = new Set<string>();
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
