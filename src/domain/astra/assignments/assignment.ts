import type { Insertable, Updateable } from 'kysely';
import { findRow, findRows, insertNumbered, type Row } from '#db/rows';
import type { AstraPayTables } from '#db/tables/astra-pay';
import { formatHundredths as show, minus, notBelowZero, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import type { WorkDates } from '../distribution/schedule.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { type ClassKey, requireClass } from '../records/classes.ts';
import type { Class } from '../records/types.ts';
import { CLERKS, COORDINATORS } from '../roles.ts';
import { addAutomaticComment } from './comments.ts';
import { crossListingOf } from './cross-lists.ts';

export type Assignment = Row<'assignments'>;

export const classLabel = ({ term, campus, reference }: ClassKey): string => `${term} ${campus} ${reference}`;

export const workLabel = ({ term, taskCode }: Assignment, section: Class | undefined): string =>
  section ? `Course ${classLabel(section)}` : `Task ${term} ${taskCode}`;

export function workOf(
  { term, firstDay, lastDay, wholePoints }: Assignment,
  section: Class | undefined,
): WorkDates {
  return {
    term,
    firstDay,
    lastDay,
    wholePoints,
    startDate: section?.startDate ?? null,
    endDate: section?.endDate ?? null,
  };
}

type Teaching = Pick<Assignment, 'employeeId' | 'firstDay' | 'lastDay'>;

/** Someone who takes a class over is no team with the instructor who left it. */
export function teachTogether(first: Teaching, second: Teaching): boolean {
  const follows = ({ firstDay }: Teaching, { lastDay }: Teaching): boolean =>
    firstDay !== null && lastDay !== null && firstDay > lastDay;
  return first.employeeId !== second.employeeId && !follows(first, second) && !follows(second, first);
}

/** An assignment that this user may change. `field` is the input that a refusal points at. */
export async function requireChangeable(context: Context, id: number, field?: string): Promise<Assignment> {
  requireRole(context.actor, CLERKS);
  const assignment =
    (await findRow(context.db, 'assignments', { id })) ?? refuse('That assignment has been deleted', field);
  if (assignment.taskType === 'B') refuse('This is a pay-out from the bank. Cancel it on AO.BK.AJ', field);
  requireQual(context.actor, assignment.qual, field);
  await requireAccessibleTerm(context, assignment.term);
  return assignment;
}

/** The assignment's class. A task has none. */
export async function classOf({ db }: Context, { classId }: Assignment): Promise<Class | undefined> {
  return classId === null ? undefined : findRow(db, 'classes', { id: classId });
}

/** Discontinued ones too, since what they were paid still counts against the class's points. */
export function assignmentsOfClass({ db }: Context, classId: number): Promise<Assignment[]> {
  return findRows(db, 'assignments', { classId }, 'id');
}

export interface Overriding {
  /** Lets the instructors' points pass the class's. For coordinators only. The employee's limits still hold. */
  readonly override?: boolean | undefined;
}

export interface CarriedOver {
  /** The assignment was made elsewhere before its class was cancelled, and still stands. */
  readonly classCancelled?: boolean | null | undefined;
}

export function requireOverrider({ actor }: Context, { override }: Overriding): void {
  if (override) requireRole(actor, COORDINATORS);
}

export async function requireRoomInClass(
  context: Context,
  section: Class,
  more: Points,
  { override, classCancelled }: Overriding & CarriedOver,
): Promise<void> {
  if (section.status === 'cancelled' && !classCancelled)
    refuse(`Class ${section.reference} is cancelled and takes no assignment`, 'reference');
  const team = await assignmentsOfClass(context, section.id);
  const assigned = sumOf(team, (assignment) => assignment.points);
  const left = notBelowZero(minus(section.points, assigned));
  if (more > left && !override) {
    const deleted = team.some((each) => each.discontinuedOn && each.points > 0);
    refuse(
      `Points exceed the class's ${show(section.points)}: ${show(assigned)} assigned, ${show(left)} left. See ${deleted ? 'AO.AS.LD' : 'AO.DA.OP'}`,
      'points',
    );
  }
  const { others, assignedElsewhere } = await crossListingOf(context, section);
  const staffed = others.find(({ assignments }) => assignments.length > 0);
  const shared = notBelowZero(minus(left, assignedElsewhere));
  if (staffed && more > shared && !override)
    refuse(
      `Cross-listed with ${staffed.campus} ${staffed.reference} and paid once: ${show(assignedElsewhere)} assigned, ${show(shared)} left`,
      'points',
    );
}

type NewAssignment = Omit<Insertable<AstraPayTables['assignments']>, 'enteredOn' | 'changedOn'>;

export function insertAssignment({ db, now }: Change, values: NewAssignment): Promise<number> {
  return insertNumbered(db, 'assignments', { ...values, enteredOn: now.day, changedOn: now.day });
}

export async function reviseAssignment(
  { db, now }: Change,
  id: number,
  values: Updateable<AstraPayTables['assignments']>,
): Promise<void> {
  await db
    .updateTable('assignments')
    .set((column) => ({ ...values, changedOn: now.day, revision: column('revision', '+', 1) }))
    .where('id', '=', id)
    .execute();
}

/** Marks each of the class's instructors as team teaching, with a comment the first time. */
export async function markTeamTaught(change: Change, section: Class): Promise<void> {
  for (const assignment of await assignmentsOfClass(change, section.id)) {
    if (assignment.teamTaught || assignment.discontinuedOn) continue;
    await reviseAssignment(change, assignment.id, { teamTaught: 1 });
    const text = `Course ${classLabel(section)} is team taught`;
    await addAutomaticComment(change, assignment, 'teamTeaching', text);
    change.audit('change', `assignment ${assignment.id}`, 'team taught');
  }
}

export interface FirstTeacher {
  readonly employeeId: string;
  readonly points: Points;
  /** Two for a class over both summers. */
  readonly assignments: readonly Assignment[];
  /** Nobody else has points of the class. */
  readonly alone: boolean;
}

/** Of a team-taught class that has no points left: the instructor who was assigned first. */
export async function firstOfFullTeam(context: Context, section: Class): Promise<FirstTeacher | undefined> {
  const all = await assignmentsOfClass(context, section.id);
  const [first] = all;
  if (!first?.teamTaught || first.discontinuedOn || sumOf(all, (each) => each.points) !== section.points)
    return undefined;
  const assignments = all.filter((each) => each.employeeId === first.employeeId);
  const points = sumOf(assignments, (each) => each.points);
  return { employeeId: first.employeeId, points, assignments, alone: assignments.length === all.length };
}

/** Makes this instructor the one of record, in place of any other. False if they already were. */
export async function makeInstructorOfRecord(
  change: Change,
  section: Class,
  employeeId: string,
): Promise<boolean> {
  const assignments = await assignmentsOfClass(change, section.id);
  const losing = assignments.filter((each) => each.instructorOfRecord && each.employeeId !== employeeId);
  const gaining = assignments.filter((each) => !each.instructorOfRecord && each.employeeId === employeeId);
  for (const { id } of losing) await reviseAssignment(change, id, { instructorOfRecord: 0 });
  for (const { id } of gaining) {
    await reviseAssignment(change, id, { instructorOfRecord: 1 });
    change.audit('change', `assignment ${id}`, 'instructor of record');
  }
  return gaining.length > 0;
}

/** After someone joins or leaves: several instructors are a team, and the first is of record if nobody else is. */
export async function settleTeam(change: Change, section: Class): Promise<void> {
  const teaching = (await assignmentsOfClass(change, section.id)).filter((each) => !each.discontinuedOn);
  const [first] = teaching;
  if (!first) return;
  if (teaching.some((each) => teaching.some((other) => teachTogether(each, other))))
    await markTeamTaught(change, section);
  if (!teaching.some((each) => each.instructorOfRecord))
    await makeInstructorOfRecord(change, section, first.employeeId);
}

/** Makes one of the class's instructors its instructor of record. */
export async function changeInstructorOfRecord(
  change: Change,
  key: ClassKey,
  employeeId: string,
): Promise<void> {
  requireRole(change.actor, CLERKS);
  const section = await requireClass(change, key);
  requireQual(change.actor, section.qual);
  await requireAccessibleTerm(change, section.term);
  const assignments = await assignmentsOfClass(change, section.id);
  if (!assignments.some((each) => each.employeeId === employeeId && !each.discontinuedOn))
    refuse('This employee does not teach the class');
  await makeInstructorOfRecord(change, section, employeeId);
}
