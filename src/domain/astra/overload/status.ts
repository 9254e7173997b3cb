import { type Points, sumOf } from '#values/hundredths';
import { termOf } from '#values/term';
import type { Context } from '../../site/context.ts';
import { limitInForce, OVERLOAD_LIMIT } from '../assignments/limits.ts';
import { loadTotals } from '../assignments/totals.ts';
import { openQual } from '../inquiries/qual-term.ts';
import type { Qual } from '../records/types.ts';
import type { Instructor } from './explain.ts';

export interface OverloadStatus extends Instructor {
  readonly fallAndSpring: Points;
  readonly summers: Points;
  readonly limit: Points;
}

/** The year's overload of each full-timer whose home is the qual, by name. Those who left show only if they have any. */
export async function overloadStatus(
  context: Context,
  qual: string,
  year: number,
): Promise<{ qual: Qual; rows: OverloadStatus[] }> {
  const fall = termOf(year, 1);
  const known = await openQual(context, { qual, term: fall });
  const employees = await context.db
    .selectFrom('employees')
    .selectAll()
    .where((where) => where.and({ homeQual: qual, payClass: 'J1' }))
    .orderBy('searchKey')
    .orderBy('employeeId')
    .execute();
  const rows: OverloadStatus[] = [];
  for (const employee of employees) {
    const totals = await loadTotals(context, employee, fall);
    if (employee.status !== 'active' && totals.year.overload === 0) continue;
    rows.push({
      employee,
      totals,
      fallAndSpring: sumOf(totals.seasons.slice(0, 2), (each) => each.overload),
      summers: sumOf(totals.seasons.slice(2), (each) => each.overload),
      limit: (await limitInForce(context, employee.employeeId, fall, OVERLOAD_LIMIT)).points,
    });
  }
  return { qual: known, rows };
}
