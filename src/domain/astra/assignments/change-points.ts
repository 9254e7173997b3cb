import { formatHundredths, minus, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { loadCalendar } from '../distribution/period-states.ts';
import { schedulePortion } from '../distribution/shares.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { requireEmployee } from '../records/employees.ts';
import type { Class } from '../records/types.ts';
import { CLERKS } from '../roles.ts';
import { type Assignment, classLabel, requireRoomInClass } from './assignment.ts';
import { addAutomaticComment } from './comments.ts';
import { withinLimits } from './limits.ts';
import { reviseAssignment } from './team.ts';

async function redistribute(
  change: Change,
  assignment: Assignment,
  section: Class | undefined,
  points: Points,
): Promise<void> {
  const portions = await change.db
    .selectFrom('portions')
    .selectAll()
    .where('assignmentId', '=', assignment.id)
    .execute();
  const paid = portions.find((portion) => portion.kind === 'pay');
  if (!paid) {
    const designated = sumOf(portions, (portion) => portion.points);
    if (points < designated)
      refuse(
        `${formatHundredths(designated)} of these points are designated as overload. Undesignate first`,
        'points',
      );
    return;
  }
  await change.db.updateTable('portions').set({ points, movedByHand: 0 }).where('id', '=', paid.id).execute();
  await schedulePortion(
    change,
    {
      id: paid.id,
      points,
      term: assignment.term,
      startDate: section?.startDate ?? null,
      endDate: section?.endDate ?? null,
    },
    await loadCalendar(change),
    `Changed from ${formatHundredths(assignment.points)} to ${formatHundredths(points)}`,
  );
}

/** Changes the points of a class or a task. Only open periods are recomputed. */
export async function changePoints(change: Change, assignmentId: number, points: Points): Promise<Outcome> {
  const { db, actor } = change;
  requireRole(actor, CLERKS);
  const assignment =
    (await db.selectFrom('assignments').selectAll().where('id', '=', assignmentId).executeTakeFirst()) ??
    refuse('That assignment has been deleted', 'points');
  requireQual(actor, assignment.qual, 'points');
  if (assignment.discontinuedOn) refuse('This assignment is discontinued. Restore it first', 'points');
  if (points === assignment.points) return 'unchanged';
  await requireAccessibleTerm(change, assignment.term);

  const employee = await requireEmployee(change, assignment.employeeId);
  const section = await db
    .selectFrom('classes')
    .selectAll()
    .where('id', '=', assignment.classId)
    .executeTakeFirst();
  if (points > assignment.points) {
    if (employee.status !== 'active') refuse('Employee is not active and takes no more points', 'points');
    if (section) await requireRoomInClass(change, section, minus(points, assignment.points));
  }
  await withinLimits(change, employee, assignment.term, async () => {
    await reviseAssignment(change, assignmentId, { points });
    await redistribute(change, assignment, section, points);
  });

  const [from, to] = [assignment.points, points].map(formatHundredths);
  const what = section ? `Course ${classLabel(section)}` : `Task ${assignment.term} ${assignment.taskCode}`;
  await addAutomaticComment(
    change,
    assignment,
    'pointsChanged',
    `${what} was changed from ${from} to ${to} points`,
  );
  change.audit('change', `assignment ${assignmentId}`, `points ${from} -> ${to}`);
  return 'changed';
}
