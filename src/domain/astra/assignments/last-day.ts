// Who taught a class, and until when. The news comes late, and may be taken back.
import { findRows } from '#db/rows';
import { addDays, type Day } from '#values/day';
import { sortedBy } from '#values/groups';
import { points, type Points, sumOf } from '#values/hundredths';
import { blaming, refuse } from '#values/refusal';
import type { Term } from '#values/term';
import type { Change, Context } from '../../site/context.ts';
import { requireEmployee } from '../records/employees.ts';
import type { Class } from '../records/types.ts';
import { assignClass, withDays } from './assign-class.ts';
import {
  type Assignment,
  assignmentsOfClass,
  classOf,
  makeInstructorOfRecord,
  requireChangeable,
  settleTeam,
} from './assignment.ts';
import { type Days, refitDays, type Stint, wholeOf } from './days.ts';
import { reinstate, removeAssignment } from './remove-assignment.ts';
import { type InstructorTerm, instructorTerm } from './totals.ts';

export interface LastDayRequest extends Days {
  readonly assignmentId: number;
  /** Takes the class over from the day after the last. With no last day, has taught it all along. */
  readonly replacedBy: string | null;
  /** What the instructor would have over the whole class. */
  readonly wholePoints: Points;
}

const rowsOf = (all: readonly Assignment[], employeeId: string | null): Assignment[] =>
  all.filter((each) => each.employeeId === employeeId);

const takingOver = (lastDay: Day | null, all: readonly Assignment[]): Assignment[] =>
  all.filter((each) => lastDay && each.firstDay === addDays(lastDay, 1));

const successorOf = (lastDay: Day | null, all: readonly Assignment[]): string | null =>
  takingOver(lastDay, all).find((each) => !each.discontinuedOn)?.employeeId ?? null;

export interface CourseDays extends LastDayRequest, Pick<Class, 'campus' | 'reference' | 'course' | 'qual'> {
  readonly earned: Points;
  readonly discontinued: boolean;
}

/** An instructor's classes, each with its days and whoever took it over. Discontinued ones come last. */
export async function instructorDays(
  context: Context,
  employeeId: string,
  term: Term,
): Promise<InstructorTerm & { readonly courses: readonly CourseDays[] }> {
  const { db } = context;
  const instructor = await instructorTerm(context, employeeId, term);
  const own = await findRows(db, 'assignments', { employeeId, term });
  const classIds = own.flatMap(({ classId }) => classId ?? []);
  const teams = await findRows(db, 'assignments', { classId: classIds }, 'id');
  const courses = (await findRows(db, 'classes', { id: classIds })).flatMap(
    ({ id, campus, reference, course }) => {
      const team = teams.filter(({ classId }) => classId === id);
      const wholePoints = sumOf(
        rowsOf(team, employeeId),
        (each) => each.wholePoints ?? each.discontinuedPoints ?? each.points,
      );
      return own
        .filter(({ classId }) => classId === id)
        .map(({ id: assignmentId, qual, firstDay, lastDay, discontinuedOn, points: held }) => ({
          ...{ assignmentId, qual, campus, reference, course, firstDay, lastDay, wholePoints },
          replacedBy: successorOf(lastDay, team),
          earned: discontinuedOn ? points(0) : held,
          discontinued: discontinuedOn !== null,
        }));
    },
  );
  return {
    ...instructor,
    courses: sortedBy(courses, (each) => [String(each.discontinued), each.campus, each.reference]),
  };
}

/** As `withDays`, but a discontinued assignment comes back. */
async function teaching(
  change: Change,
  section: Class,
  own: readonly Assignment[],
  days: Days,
  whole?: Points,
): Promise<(Assignment & Stint)[]> {
  if (!own.some((each) => each.discontinuedOn)) return withDays(change, section, own, days, whole);
  const back = await reinstate(change, own);
  const revised = await withDays(change, section, back, days, whole);
  return back.map(
    (each) => revised.find(({ id }) => id === each.id) ?? { ...each, wholePoints: wholeOf(each) },
  );
}

/** Gives someone the class from `firstDay` on, or else from its start. */
async function handOver(
  change: Change,
  section: Class,
  employeeId: string,
  firstDay: Day | null,
  whole: Points,
): Promise<void> {
  const own = rowsOf(await assignmentsOfClass(change, section.id), employeeId);
  if (!own.some((each) => each.discontinuedOn)) {
    await assignClass(change, { ...section, employeeId, firstDay, points: whole });
    return;
  }
  if ((await requireEmployee(change, employeeId)).status !== 'active')
    refuse('Employee is not active and takes no assignment');
  await refitDays(change, section, await teaching(change, section, own, { firstDay, lastDay: null }, whole));
}

/**
 * The earlier replacement, if the request takes the class away from them. If several began on that day, a person must
 * choose.
 */
function displacedBy(
  { lastDay, replacedBy }: LastDayRequest,
  stored: Assignment,
  all: readonly Assignment[],
): Assignment | undefined {
  if (lastDay && !replacedBy) return undefined;
  const holding = takingOver(stored.lastDay, all).filter((each) => each.points > 0);
  const [first] = holding;
  if (holding.some(({ employeeId }) => employeeId !== first?.employeeId)) return undefined;
  return lastDay && first?.employeeId === replacedBy ? undefined : first;
}

export interface RecordedDays {
  readonly section: Class;
  /** Everyone whose points it concerns. */
  readonly employeeIds: readonly string[];
  /** Those of them who, by this request, never taught the class. */
  readonly neverTaught: readonly string[];
}

/**
 * Sets an instructor's days. A replacement is assigned the rest, or has their first day moved if they have it already.
 * Taking the last day back, or naming another replacement, takes the class from the one who had it.
 */
export async function recordLastDay(change: Change, request: LastDayRequest): Promise<RecordedDays> {
  const { lastDay, wholePoints } = request;
  const stored = await requireChangeable(change, request.assignmentId, 'lastDay');
  const { employeeId } = stored;
  const section = (await classOf(change, stored)) ?? refuse('A task has no last day', 'lastDay');
  const all = await assignmentsOfClass(change, section.id);
  const successor = successorOf(stored.lastDay, all);
  const stays = !lastDay && stored.lastDay !== null;
  if (stays && request.replacedBy && request.replacedBy !== successor)
    refuse('Enter the last day, or erase Replaced By', 'lastDay');
  const replacedBy = stays ? null : request.replacedBy;
  if (replacedBy && lastDay === section.endDate)
    refuse('The class ends on that day, so nothing is left to take over', 'replacedBy');
  if (replacedBy === employeeId) refuse('Enter another instructor', 'replacedBy');

  const dropped = replacedBy && !lastDay ? stored : displacedBy(request, stored, all);
  if (dropped) await removeAssignment(change, dropped.id, { neverTaught: true });
  const firstDay = lastDay ? addDays(lastDay, 1) : request.firstDay;
  const taken = replacedBy && replacedBy === successor ? rowsOf(all, replacedBy) : [];
  if (dropped !== stored) {
    const revised = await teaching(change, section, rowsOf(all, employeeId), request, wholePoints);
    const moved = taken[0] ? await withDays(change, section, taken, { ...taken[0], firstDay }) : [];
    await refitDays(change, section, [...revised, ...moved]);
  }
  if (replacedBy && taken.length === 0)
    await blaming('replacedBy', handOver(change, section, replacedBy, firstDay, wholePoints));
  if (stored.instructorOfRecord || dropped?.instructorOfRecord)
    await makeInstructorOfRecord(change, section, replacedBy ?? employeeId);
  await settleTeam(change, section);
  const neverTaught = dropped ? [dropped.employeeId] : [];
  const employeeIds = new Set([employeeId, ...neverTaught, ...(replacedBy ? [replacedBy] : [])]);
  return { section, employeeIds: [...employeeIds], neverTaught };
}
