import { type Hours, hours } from '#values/hundredths';
import type { Ayr } from '#values/sis-term';
import type { Context } from '../../site/context.ts';
import { listPositions, type Position } from '../positions/position.ts';
import { weeklyHoursLimit } from '../settings.ts';
import { requireDepartment } from '../setup/departments.ts';
import { recentWeeklyHours } from './weekly-hours.ts';

export interface Balance extends Position {
  readonly hoursLeft: Hours;
  /** Lately, in all the student's positions together. */
  readonly weeklyHours: Hours | null;
  readonly overHours: boolean;
}

/** Rounded down, so that working them all never passes the allocation. */
export const hoursLeftOf = ({ left, hourlyRate, closedOn }: Position): Hours =>
  hours(closedOn ? 0 : Math.floor((left * 100) / hourlyRate));

/** Of one department, or of all the actor's. */
export async function listBalances(
  context: Context,
  year: Ayr,
  department: string | null,
): Promise<{ departmentName: string | null; balances: Balance[] }> {
  const departmentName = department && (await requireDepartment(context, department)).name;
  const positions = await listPositions(context, year, department);
  const weekly = await recentWeeklyHours(context, positions);
  const balances = positions.map((position) => {
    const weeklyHours = weekly.get(position.studentId) ?? null;
    const overHours = (weeklyHours ?? 0) > context.setting(weeklyHoursLimit);
    return { ...position, hoursLeft: hoursLeftOf(position), weeklyHours, overHours };
  });
  return { departmentName, balances };
}
