import type { Term } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { loadTotals, type Totals } from '../assignments/totals.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { requireEmployee } from '../records/employees.ts';
import { findQual } from '../records/quals.ts';
import type { Employee } from '../records/types.ts';
import { VIEWERS } from '../roles.ts';

/** What heads every view of one instructor's term. */
export interface InstructorTerm {
  readonly employee: Employee;
  /** The home qual and its name. */
  readonly home: string;
  readonly term: Term;
  readonly totals: Totals;
}

export async function homeOf(context: Context, { homeQual }: Employee): Promise<string> {
  const qual = homeQual ? await findQual(context, homeQual) : undefined;
  return qual ? `${qual.qual} ${qual.name}` : 'PART-TIME EMPLOYEE';
}

/** Open to the clerks of every qual, since each must see what load and limits are made of. */
export async function instructorTerm(
  context: Context,
  employeeId: string,
  term: Term,
): Promise<InstructorTerm> {
  requireRole(context.actor, VIEWERS);
  const employee = await requireEmployee(context, employeeId);
  await requireAccessibleTerm(context, term);
  return {
    employee,
    home: await homeOf(context, employee),
    term,
    totals: await loadTotals(context, employee, term),
  };
}
