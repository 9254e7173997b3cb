import { type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { requireClass } from '../records/classes.ts';
import type { Class } from '../records/types.ts';
import { CLERKS } from '../roles.ts';
import { assignClass, type ClassRequest, pointsByTerm } from './assign-class.ts';
import { type Assignment, assignmentsOfClass } from './assignment.ts';
import { changePoints } from './change-points.ts';
import { makeInstructorOfRecord } from './team.ts';

async function changeTotal(
  change: Change,
  section: Class,
  own: readonly Assignment[],
  total: Points,
): Promise<void> {
  const split = own.length > 1 ? pointsByTerm(section, total) : undefined;
  if (split?.size === 1)
    refuse('This assignment is split between two terms. Change each on its own', 'points');
  // What falls goes first, to make room in the class for what rises.
  const steps = own
    .map(({ id, term, points }) => ({ id, from: points, to: split?.get(term) ?? total }))
    .sort((first, second) => first.to - first.from - (second.to - second.from));
  for (const { id, to } of steps) await changePoints(change, id, to);
}

/** Adds the assignment or brings it in line with `record`. Blank points leave an existing one's points alone. */
export async function storeAssignment(change: Change, record: ClassRequest): Promise<Outcome> {
  requireRole(change.actor, CLERKS);
  const section = await requireClass(change, record);
  requireQual(change.actor, section.qual, 'reference');
  const own = (await assignmentsOfClass(change, section.id)).filter(
    (assignment) => assignment.employeeId === record.employeeId && !assignment.discontinuedOn,
  );
  if (own.length === 0) {
    await assignClass(change, record);
    return 'added';
  }
  const held = sumOf(own, (assignment) => assignment.points);
  const total = record.points ?? held;
  if (total !== held) await changeTotal(change, section, own, total);
  const promoted =
    record.instructorOfRecord && (await makeInstructorOfRecord(change, section, record.employeeId));
  return promoted || total !== held ? 'changed' : 'unchanged';
}
