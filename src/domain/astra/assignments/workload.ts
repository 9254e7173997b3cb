import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { type LeaveOptions, syncLeave } from '../bank/leaves.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { requireEmployee } from '../records/employees.ts';
import { CLERKS } from '../roles.ts';
import type { Assignment } from './assignment.ts';
import { withinLimits } from './limits.ts';

/** An assignment that this user may change. `field` is the input that a refusal points at. */
export async function requireChangeable(context: Context, id: number, field?: string): Promise<Assignment> {
  requireRole(context.actor, CLERKS);
  const assignment =
    (await context.db.selectFrom('assignments').selectAll().where('id', '=', id).executeTakeFirst()) ??
    refuse('That assignment has been deleted', field);
  if (assignment.taskType === 'B') refuse('This is a pay-out from the bank. Cancel it on AO.BK.AJ', field);
  requireQual(context.actor, assignment.qual, field);
  await requireAccessibleTerm(context, assignment.term);
  return assignment;
}

/** Adds or removes work under the rules over an employee's whole workload. `work` gives the assignment's id. */
export async function changeWorkload(
  change: Change,
  { employeeId, term }: { readonly employeeId: string; readonly term: Term },
  work: () => Promise<number>,
  options: LeaveOptions = {},
): Promise<number> {
  return withinLimits(change, await requireEmployee(change, employeeId), term, async () => {
    const id = await work();
    await syncLeave(change, id, options);
    return id;
  });
}
