import { formatHundredths, minus, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Change, Outcome } from '../../site/context.ts';
import { loadCalendar } from '../distribution/period-states.ts';
import { schedulePortion } from '../distribution/shares.ts';
import { requireEmployee } from '../records/employees.ts';
import {
  type Assignment,
  classOf,
  type Overriding,
  requireOverrider,
  requireRoomInClass,
  workLabel,
} from './assignment.ts';
import { addAutomaticComment } from './comments.ts';
import { reviseAssignment } from './team.ts';
import { changeWorkload, requireChangeable } from './workload.ts';

/** Gives one of the assignment's portions new points, and recomputes its open periods. */
export async function setPortionPoints(
  change: Change,
  assignment: Assignment,
  { id, points }: { readonly id: number; readonly points: Points },
  cause: string,
): Promise<void> {
  const { startDate = null, endDate = null } = (await classOf(change, assignment)) ?? {};
  await change.db.updateTable('portions').set({ points, movedByHand: 0 }).where('id', '=', id).execute();
  const portion = { id, points, term: assignment.term, startDate, endDate };
  await schedulePortion(change, portion, await loadCalendar(change), cause);
}

async function redistribute(
  change: Change,
  assignment: Assignment,
  points: Points,
  cause: string,
): Promise<void> {
  const portions = await change.db
    .selectFrom('portions')
    .selectAll()
    .where('assignmentId', '=', assignment.id)
    .execute();
  const paid = portions.find((portion) => portion.kind === 'pay');
  if (paid) return setPortionPoints(change, assignment, { id: paid.id, points }, cause);
  const designated = sumOf(portions, (portion) => portion.points);
  if (points < designated)
    refuse(
      `${formatHundredths(designated)} of these points are designated as overload. Undesignate first`,
      'points',
    );
}

/** Changes the points of a class or a task. Only open periods are recomputed. */
export async function changePoints(
  change: Change,
  assignmentId: number,
  points: Points,
  options: Overriding = {},
): Promise<Outcome> {
  requireOverrider(change, options);
  const assignment = await requireChangeable(change, assignmentId, 'points');
  if (assignment.discontinuedOn) refuse('This assignment is discontinued. Restore it first', 'points');
  if (points === assignment.points) return 'unchanged';

  const section = await classOf(change, assignment);
  if (points > assignment.points) {
    const { status } = await requireEmployee(change, assignment.employeeId);
    if (status !== 'active') refuse('Employee is not active and takes no more points', 'points');
    if (section) await requireRoomInClass(change, section, minus(points, assignment.points), options);
  }
  const [from, to] = [assignment.points, points].map(formatHundredths);
  await changeWorkload(change, assignment, async () => {
    await reviseAssignment(change, assignmentId, { points });
    await redistribute(change, assignment, points, `Changed from ${from} to ${to}`);
    return assignmentId;
  });

  const what = workLabel(assignment, section);
  if (options.override)
    await addAutomaticComment(
      change,
      assignment,
      'pointsOverridden',
      `${what} overridden from ${from} to ${to} points`,
    );
  else
    await addAutomaticComment(
      change,
      assignment,
      'pointsChanged',
      `${what} was changed from ${from} to ${to} points`,
    );
  change.audit(
    options.override ? 'override' : 'change',
    `assignment ${assignmentId}`,
    `points ${from} -> ${to}`,
  );
  return 'changed';
}
