import { findRow, findRows } from '#db/rows';
import { formatHundredths, type Points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { insertAssignment, reviseAssignment } from '../assignments/assignment.ts';
import { changePoints } from '../assignments/change-points.ts';
import { changeWorkload } from '../assignments/limits.ts';
import { LEAVE_TASKS } from '../bank/leaves.ts';
import { payWhole } from '../distribution/shares.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { requireEmployee } from '../records/employees.ts';
import { requireKnownQual } from '../records/quals.ts';
import { hasRpaInTerm } from '../records/rpas.ts';
import { type Employee, GL_CODES, type RosterClass } from '../records/types.ts';
import { CLERKS, COORDINATORS } from '../roles.ts';
import { LAST_SEQUENCE, requireTaskCode, type TaskCode, type TaskType } from './task-codes.ts';

interface TaskPay {
  readonly payClass: RosterClass;
  readonly glCode: string;
}

/** The roster and GL that pay a task. A full-timer's regular task has none: it counts toward load. */
function taskPay({ payClass }: Employee, type: TaskType): TaskPay | undefined {
  const fullTime = payClass === 'J1';
  if (type === 'A') return { payClass: fullTime ? 'L1' : 'P1', glCode: GL_CODES.administrative };
  return fullTime ? undefined : { payClass: 'P1', glCode: GL_CODES.partTime };
}

/** Leave without pay and leaves drawn on the bank stand in for load. Anyone without a load would be paid for them. */
const FULL_TIME_ONLY = ['9.2', '9.7', '9.8'];

export interface TaskRequest {
  readonly employeeId: string;
  readonly term: Term;
  readonly qual: string;
  readonly taskCode: string;
  readonly points: Points;
  /** Blank takes the category's, and anything else must agree with it. */
  readonly type?: TaskType | null | undefined;
  /** Tells apart an employee's tasks of one category in a term. Blank takes the next. */
  readonly sequence?: number | null | undefined;
  /** Follows the category's own description. */
  readonly description?: string | null | undefined;
  /** Lets a leave take more than the bank holds. For coordinators. */
  readonly overdraw?: boolean | undefined;
}

interface AssignedTask {
  readonly assignmentId: number;
  readonly qual: string;
  readonly glCode: string;
  /** The task stands, but its points roll forward unpaid until the RPA arrives. */
  readonly missingRpa: boolean;
}

function requireType({ code, type }: Pick<TaskCode, 'code' | 'type'>, given: TaskRequest['type']): void {
  if (!given || given === type) return;
  const kind = type === 'A' ? 'administrative' : 'regular';
  refuse(`Category ${code} is ${kind}. Enter type ${type} or choose another category`, 'type');
}

async function checkRequest(context: Context, request: TaskRequest): Promise<[Employee, TaskCode]> {
  requireRole(context.actor, request.overdraw ? COORDINATORS : CLERKS);
  await requireAccessibleTerm(context, request.term);
  const employee = await requireEmployee(context, request.employeeId);
  if (employee.status !== 'active') refuse('Employee is not active and takes no assignment', 'employeeId');
  await requireKnownQual(context, request.qual);
  requireQual(context.actor, request.qual, 'qual');
  const category = await requireTaskCode(context, request.taskCode);
  if (!category.active) refuse(`Task category ${category.code} is no longer in use`, 'taskCode');
  if (employee.payClass !== 'J1' && FULL_TIME_ONLY.includes(category.code))
    refuse(`Task category ${category.code} is only for full-time faculty`, 'taskCode');
  if (request.overdraw && !LEAVE_TASKS.includes(category.code))
    refuse('Only a leave can overdraw the bank. Enter category 9.7 or 9.8', 'taskCode');
  requireType(category, request.type);
  if (request.points <= 0) refuse('Enter more than 0.00 points', 'points');
  return [employee, category];
}

async function chooseSequence({ db }: Context, request: TaskRequest): Promise<number> {
  const { employeeId, term, taskCode } = request;
  const held = await findRows(db, 'assignments', { employeeId, term, taskCode });
  const taken = held.map(({ taskSequence }) => taskSequence ?? 0);
  const sequence = request.sequence ?? Math.max(0, ...taken) + 1;
  if (taken.includes(sequence))
    refuse(`Task ${request.taskCode} ${sequence} is already assigned`, 'sequence');
  if (sequence > LAST_SEQUENCE)
    refuse(`A term holds ${LAST_SEQUENCE} tasks of a category. Add the points to one of them`, 'taskCode');
  return sequence;
}

async function addTask(change: Change, request: TaskRequest, taskType: TaskType): Promise<number> {
  const { employeeId, term, qual, taskCode, points } = request;
  const taskSequence = await chooseSequence(change, request);
  const task = { taskCode, taskType, taskSequence, description: request.description ?? '' };
  const id = await insertAssignment(change, { employeeId, term, qual, points, ...task });
  change.audit(
    'add',
    `assignment ${id}`,
    `${employeeId} task ${term} ${taskCode} in ${qual}, ${formatHundredths(points)} points`,
  );
  return id;
}

export async function assignTask(change: Change, request: TaskRequest): Promise<AssignedTask> {
  const [employee, { type }] = await checkRequest(change, request);
  const pay = taskPay(employee, type);
  const add = async (): Promise<number> => {
    const id = await addTask(change, request, type);
    if (pay) await payWhole(change, { ...request, assignmentId: id, startDate: null, endDate: null }, pay);
    return id;
  };
  const assignmentId = await changeWorkload(change, request, add, request);
  return {
    assignmentId,
    qual: request.qual,
    glCode: pay?.glCode ?? GL_CODES.taskInLoad,
    missingRpa: pay !== undefined && !(await hasRpaInTerm(change, request.term, { ...request, ...pay })),
  };
}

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
  const task = await findRow(change.db, 'assignments', { id: assignmentId });
  if (!task?.taskCode) refuse('That task has been deleted', 'points');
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
  const stored = await findRow(change.db, 'assignments', {
    employeeId,
    term,
    taskCode,
    taskSequence: sequence,
  });
  if (!stored) {
    await assignTask(change, { ...record, sequence });
    return 'added';
  }
  if (stored.qual !== record.qual)
    refuse(
      `Task ${taskCode} sequence ${sequence} is in qual ${stored.qual}. Give this one another sequence`,
      'qual',
    );
  requireType({ code: taskCode, type: stored.taskType as TaskType }, record.type);
  return changeTask(change, stored.id, record);
}
