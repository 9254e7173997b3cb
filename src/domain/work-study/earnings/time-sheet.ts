import { addDays, type Day } from '#values/day';
import { formatHundredths, type Hours } from '#values/hundredths';
import type { Ayr } from '#values/sis-term';
import type { Context } from '../../site/context.ts';
import { listPositions, type Position } from '../positions/position.ts';
import { payPeriodDays, weeklyHoursLimit } from '../settings.ts';
import { requireDepartment } from '../setup/departments.ts';
import { type Posting, postingsOf, standing } from './postings.ts';
import { weeklyHours } from './weekly-hours.ts';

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

/** Names each of these students whose hours around the pay period, in all positions, pass the weekly limit. */
export async function hoursWarnings(
  context: Context,
  students: readonly Pick<Position, 'studentId' | 'name'>[],
  periodEnd: Day,
): Promise<string[]> {
  const limit: Hours = context.setting(weeklyHoursLimit);
  const weekly = await weeklyHours(
    context,
    students,
    periodEnd,
    addDays(periodEnd, context.setting(payPeriodDays) - 1),
  );
  return [...new Map(students.map(({ studentId, name }) => [studentId, name]))].flatMap(
    ([studentId, name]) => {
      const worked = weekly.get(studentId);
      if (worked === undefined || worked <= limit) return [];
      return `${name} is at ${formatHundredths(worked)} hours a week, over ${formatHundredths(limit).replace(/\.00$/, '')}`;
    },
  );
}
