import { type Cents, type Hours, hours } from '#values/hundredths';
import type { Ayr } from '#values/sis-term';
import type { Context, Slice } from '../../site/context.ts';
import { departmentsInScope } from '../access.ts';
import { loadPositions, type Position, positionsWhere } from '../positions/position.ts';
import { weeklyHoursLimit } from '../settings.ts';
import { requireDepartment } from '../setup/departments.ts';
import type { Split } from './split.ts';
import { busiestWeeks, recentPeriods } from './weekly-hours.ts';

export interface Balance extends Position {
  readonly hoursLeft: Hours;
  /** Lately, in all the student's positions together. */
  readonly weeklyHours: Hours | null;
  readonly overHours: boolean;
}

export interface BalanceScope {
  readonly year: Ayr;
  /** Null for all the actor's. */
  readonly department: string | null;
}

export interface BalanceTotals extends BalanceScope, Split {
  readonly departmentName: string | null;
  readonly allocation: Cents;
}

/** Rounded down, so that working them all never passes the allocation. */
export const hoursLeftOf = ({ left, hourlyRate, closedOn }: Position): Hours =>
  hours(closedOn ? 0 : Math.floor((left * 100) / hourlyRate));

export async function balanceTotals(context: Context, scope: BalanceScope): Promise<BalanceTotals> {
  const { year, department } = scope;
  const departmentName = department && (await requireDepartment(context, department)).name;
  const departments = departmentsInScope(context.actor, department);
  const totals = await positionsWhere(context, { year, departments })
    .select(({ fn, lit }) =>
      (['allocation', 'federal', 'departmentShare', 'overage'] as const).map((part) =>
        fn.coalesce(fn.sum<Cents>(part), lit(0)).$castTo<Cents>().as(part),
      ),
    )
    .executeTakeFirstOrThrow();
  return { year, department, departmentName, ...totals };
}

export async function listBalances(context: Context, scope: BalanceScope, slice: Slice): Promise<Balance[]> {
  const departments = departmentsInScope(context.actor, scope.department);
  const positions = await loadPositions(context, { year: scope.year, departments }, slice);
  const weekly = await busiestWeeks(context, positions, recentPeriods(context));
  return positions.map((position) => {
    const weeklyHours = weekly.get(position.studentId) ?? null;
    const overHours = (weeklyHours ?? 0) > context.setting(weeklyHoursLimit);
    return { ...position, hoursLeft: hoursLeftOf(position), weeklyHours, overHours };
  });
}
