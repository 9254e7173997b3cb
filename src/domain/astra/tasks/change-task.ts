import type { Points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { changePoints } from '../assignments/change-points.ts';
import { reviseAssignment } from '../assignments/team.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { CLERKS } from '../roles.ts';
import { assignTask, requireType, type TaskRequest } from './assign-task.ts';
import type { TaskType } from './task-codes.ts';

/** What is left out stays as it is. A null description clears it. */
interface TaskChanges {
  readonly points?: Points | null | undefined;
  readonly description?: string | null | undefined;
}

export async function changeTask(
  change: Change,
  assignmentId: number,
  changes: TaskChanges,
): Promise<Outcome> {
  requireRole(change.actor, CLERKS);
  const task =
    (await change.db
      .selectFrom('assignments')
      .selectAll()
      .where('id', '=', assignmentId)
      .where('taskCode', 'is not', null)
      .executeTakeFirst()) ?? refuse('That task has been deleted', 'points');
  requireQual(change.actor, task.qual, 'points');
  const outcome = await changePoints(change, assignmentId, changes.points ?? task.points);
  const description = changes.description === undefined ? task.description : (changes.description ?? '');
  if (description === task.description) return outcome;
  await requireAccessibleTerm(change, task.term);
  await reviseAssignment(change, assignmentId, { description });
  change.audit('change', `assignment ${assignmentId}`, `description ${task.description} -> ${description}`);
  return 'changed';
}

/** Adds the task or brings it in line with `record`. Without a sequence it is the first of its category. */
export async function storeTask(change: Change, record: TaskRequest): Promise<Outcome> {
  requireRole(change.actor, CLERKS);
  const { employeeId, term, taskCode } = record;
  const sequence = record.sequence ?? 1;
  const stored = await change.db
    .selectFrom('assignments')
    .select(['id', 'qual', 'taskType'])
    .where('employeeId', '=', employeeId)
    .where('term', '=', term)
    .where('taskCode', '=', taskCode)
    .where('taskSequence', '=', sequence)
    .$narrowType<{ taskType: TaskType }>()
    .executeTakeFirst();
  if (!stored) {
    await assignTask(change, { ...record, sequence });
    return 'added';
  }
  if (stored.qual !== record.qual)
    refuse(
      `Task ${taskCode} sequence ${sequence} is in qual ${stored.qual}. Give this one another sequence`,
      'qual',
    );
  requireType({ code: taskCode, type: stored.taskType }, record.type);
  return changeTask(change, stored.id, record);
}
