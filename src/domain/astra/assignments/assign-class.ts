import { flag } from '#db/columns';
import type { Day } from '#values/day';
import { formatHundredths as show, minus, plus, type Points, points, sumOf } from '#values/hundredths';
import { groupBy } from '#values/groups';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { payWhole } from '../distribution/shares.ts';
import { listPayPeriods, requireAccessibleTerm } from '../records/calendar.ts';
import { type ClassKey, classTaughtIn, requireClass } from '../records/classes.ts';
import { requireEmployee } from '../records/employees.ts';
import { chooseRpa, listRpas } from '../records/rpas.ts';
import { type Class, type Employee, GL_CODES, PART_TIME_PAY } from '../records/types.ts';
import { CLERKS } from '../roles.ts';
import {
  type Assignment,
  assignmentsOfClass,
  type CarriedOver,
  classLabel,
  firstOfFullTeam,
  insertAssignment,
  makeInstructorOfRecord,
  markTeamTaught,
  type Overriding,
  requireChangeable,
  requireOverrider,
  requireRoomInClass,
  teachTogether,
} from './assignment.ts';
import { changePoints, changePointsTogether } from './change-points.ts';
import { addAutomaticComment } from './comments.ts';
import { crossListingOf } from './cross-lists.ts';
import {
  checkDays,
  type Days,
  hasDays,
  pointsOverDays,
  predecessorsOf,
  refitDays,
  type Stint,
  wholeOf,
} from './days.ts';
import { changeWorkload } from './limits.ts';

export interface SummerSplit {
  readonly summerA: Points;
  readonly summerB: Points;
}

export interface ClassRequest extends ClassKey, Overriding, CarriedOver {
  readonly employeeId: string;
  /** Blank takes the class's. */
  readonly points?: Points | null | undefined;
  /** With either, `points` are those of the whole class, and are cut to these days. */
  readonly firstDay?: Day | null | undefined;
  readonly lastDay?: Day | null | undefined;
  /** For a class that spans both summers, in place of equal halves. */
  readonly split?: SummerSplit | undefined;
  /** A second instructor makes a team with or without this. */
  readonly teamTaught?: boolean | null | undefined;
  /** The team's first instructor, whose points are lowered by these if the class has none left. */
  readonly takesFrom?: string | undefined;
  /** The first instructor is of record until another is marked. */
  readonly instructorOfRecord?: boolean | null | undefined;
}

export interface Assigned {
  /** Of a class over both summers, summer A's. */
  readonly assignmentId: number;
  readonly section: Class;
  readonly points: Points;
  readonly glCode: string;
  /** The assignment stands, but its points roll forward unpaid until the RPA arrives. */
  readonly missingRpa: boolean;
}

/** A class that spans both summers is split equally unless told otherwise; summer B takes an odd hundredth. */
export function equalSplit(total: Points): SummerSplit {
  const summerA = points((total - (total % 2)) / 2);
  return { summerA, summerB: minus(total, summerA) };
}

export function checkSplit(total: Points, split: SummerSplit): SummerSplit {
  const both = plus(split.summerA, split.summerB);
  if (both !== total) refuse(`The two summers add up to ${show(both)}. Make them ${show(total)}`, 'summerA');
  return split;
}

export const spansSummers = ({ term, endTerm }: Class): boolean => endTerm !== term;

export function pointsByTerm(section: Class, total: Points, split?: SummerSplit): Map<Term, Points> {
  if (!spansSummers(section)) {
    if (split) refuse(`Class ${section.reference} does not span both summers`, 'points');
    return new Map([[section.term, total]]);
  }
  const { summerA, summerB } = checkSplit(total, split ?? equalSplit(total));
  return new Map([
    [section.term, summerA],
    [section.endTerm, summerB],
  ]);
}

/** Full-time faculty teach within load until some of it is designated as overload. */
export const isPaidByThePoint = (employee: Employee): boolean => employee.payClass !== 'J1';

/** What an assignment has in one term. */
type Planned = Pick<Assignment, 'term' | 'points' | 'wholePoints'> & Days;

/**
 * The stints of someone who has, or takes over, the assignments in `model`. They keep its points for the whole class,
 * unless `given` is neither those nor what the days earn of them.
 */
async function stintsOf(
  context: Context,
  section: Class,
  days: Days,
  model: readonly Assignment[],
  given?: Points | null,
): Promise<(Stint & Planned)[]> {
  const [all, calendar] = [await assignmentsOfClass(context, section.id), await listPayPeriods(context)];
  const stints = (wholes: Iterable<[Term, Points]>): (Stint & Planned)[] =>
    [...wholes].map(([term, wholePoints]) => {
      const stint = { term, wholePoints, firstDay: days.firstDay, lastDay: days.lastDay };
      return { ...stint, points: pointsOverDays(stint, section, all, calendar) };
    });
  const kept = stints(model.map((each) => [each.term, wholeOf(each)]));
  const meansKept = !given || given === sumOf(model, wholeOf) || given === sumOf(kept, (each) => each.points);
  return model.length > 0 && meansKept ? kept : stints(pointsByTerm(section, given ?? section.points));
}

/** One instructor's assignments of a class as they are to be, for `refitDays`. None if nothing changes. */
export async function withDays(
  context: Context,
  section: Class,
  own: readonly Assignment[],
  days: Days,
  given?: Points | null,
): Promise<(Assignment & Stint)[]> {
  const stints = await stintsOf(context, section, days, own, given);
  const revised = own.flatMap((each) => {
    const stint = stints.find(({ term }) => term === each.term);
    if (
      !stint ||
      (stint.firstDay === each.firstDay &&
        stint.lastDay === each.lastDay &&
        stint.wholePoints === wholeOf(each))
    )
      return [];
    return { ...each, ...stint, points: each.points };
  });
  for (const { id, discontinuedOn } of revised) {
    await requireChangeable(context, id, 'lastDay');
    if (discontinuedOn) refuse('This assignment is discontinued. Restore it first', 'lastDay');
    checkDays(days, section);
  }
  return revised;
}

async function plan(
  context: Context,
  section: Class,
  others: readonly Assignment[],
  request: ClassRequest,
): Promise<Planned[]> {
  const days = { firstDay: request.firstDay ?? null, lastDay: request.lastDay ?? null };
  if (!hasDays(days)) {
    const byTerm = pointsByTerm(section, request.points ?? section.points, request.split);
    return [...byTerm].map(([term, share]) => ({ ...days, term, points: share, wholePoints: null }));
  }
  checkDays(days, section);
  const leavers = [...groupBy(predecessorsOf(days.firstDay, others), (each) => each.employeeId).values()];
  const model = leavers.find((own) => sumOf(own, wholeOf) === request.points) ?? leavers[0] ?? [];
  return stintsOf(context, section, days, model, request.points);
}

async function addAssignment(
  change: Change,
  employee: Employee,
  section: Class,
  planned: Planned,
  ofRecord: boolean,
): Promise<number> {
  const { employeeId } = employee;
  const work = { ...planned, employeeId, qual: section.qual, classId: section.id };
  const id = await insertAssignment(change, { ...work, instructorOfRecord: flag(ofRecord) });
  const days = hasDays(planned)
    ? ` for ${planned.firstDay ?? section.startDate} to ${planned.lastDay ?? section.endDate}`
    : '';
  change.audit(
    'add',
    `assignment ${id}`,
    `${employeeId} class ${classLabel(section)}, ${show(planned.points)} points${days}`,
  );
  if (isPaidByThePoint(employee))
    await payWhole(change, { ...section, ...planned, assignmentId: id }, PART_TIME_PAY);
  return id;
}

/** Of a class over both summers, each summer gives up what the new instructor gets in it. */
async function makeRoom(change: Change, section: Class, total: Points, request: ClassRequest): Promise<void> {
  const first = await firstOfFullTeam(change, section);
  if (!first || first.employeeId !== request.takesFrom)
    refuse("Not saved: the class's instructors changed meanwhile. Press ENTER again", 'points');
  const wanted = pointsByTerm(section, total, request.split);
  const lowered = first.assignments.map((each) => ({
    assignmentId: each.id,
    points: minus(each.points, wanted.get(each.term) ?? points(0)),
  }));
  if (total >= first.points)
    refuse(`The first instructor has ${show(first.points)} points and must keep some. Give fewer`, 'points');
  if (lowered.some((each) => each.points < 0))
    refuse('The first instructor has too few points in one summer. Lower them on CP', 'points');
  await changePointsTogether(change, lowered);
}

export async function assignClass(change: Change, request: ClassRequest): Promise<Assigned> {
  requireRole(change.actor, CLERKS);
  requireOverrider(change, request);
  await requireAccessibleTerm(change, request.term);
  const employee = await requireEmployee(change, request.employeeId);
  const { employeeId } = employee;
  if (employee.status !== 'active') refuse('Employee is not active and takes no assignment', 'employeeId');
  const section = await classTaughtIn(change, request);
  requireQual(change.actor, section.qual, 'reference');

  const others = await assignmentsOfClass(change, section.id);
  const own = others.find((assignment) => assignment.employeeId === employeeId);
  if (own?.discontinuedOn)
    refuse(`This assignment was discontinued on ${own.discontinuedOn}. Restore it instead`, 'reference');
  if (own) refuse(`Class ${section.reference} is already assigned to this employee`, 'reference');
  const planned = await plan(change, section, others, request);
  const total = sumOf(planned, (each) => each.points);
  if (request.takesFrom) await makeRoom(change, section, total, request);
  await requireRoomInClass(change, section, total, request);

  const ofRecord = !others.some((assignment) => assignment.instructorOfRecord);
  let assignmentId = 0;
  for (const each of planned) {
    const id = await changeWorkload(change, { employeeId, term: each.term }, () =>
      addAssignment(change, employee, section, each, ofRecord),
    );
    assignmentId ||= id;
  }
  if (request.lastDay) await refitDays(change, section);
  if (request.override) {
    const text = `Course ${classLabel(section)} overridden to ${show(total)} points`;
    await addAutomaticComment(change, { employeeId, term: section.term }, 'pointsOverridden', text);
    change.audit('override', `class ${classLabel(section)}`, `${employeeId} ${show(total)} points`);
  }
  const joining = planned.map((each) => ({ ...each, employeeId }));
  if (
    request.teamTaught ||
    others.some((other) => !other.discontinuedOn && joining.some((own) => teachTogether(own, other)))
  )
    await markTeamTaught(change, section);
  if (request.instructorOfRecord) await makeInstructorOfRecord(change, section, employeeId);

  if (!isPaidByThePoint(employee))
    return { assignmentId, section, points: total, glCode: GL_CODES.courseInLoad, missingRpa: false };
  const { qual, startDate: beginDate, endDate } = section;
  const job = { employeeId, qual, ...PART_TIME_PAY };
  const rpa = chooseRpa(await listRpas(change, job), { ...job, beginDate, endDate });
  return { assignmentId, section, points: total, glCode: job.glCode, missingRpa: !rpa };
}

async function changeTotal(
  change: Change,
  section: Class,
  own: readonly Assignment[],
  total: Points,
): Promise<void> {
  const split = own.length > 1 ? pointsByTerm(section, total) : undefined;
  if (split?.size === 1)
    refuse('This assignment is split between two terms. Change each on its own', 'points');
  // Points are lowered before any are raised, so that the class has room for the rise.
  const steps = own
    .map(({ id, term, points }) => ({ id, from: points, to: split?.get(term) ?? total }))
    .sort((first, second) => first.to - first.from - (second.to - second.from));
  for (const { id, to } of steps) await changePoints(change, id, to);
}

/** A registrar's file names the instructor under each listing of a class, and means one assignment. */
async function repeatsListing(context: Context, section: Class, record: ClassRequest): Promise<boolean> {
  const { others, assignedElsewhere } = await crossListingOf(context, section);
  const own = others
    .flatMap(({ status, assignments }) => (status === 'cancelled' ? [] : assignments))
    .filter((each) => each.employeeId === record.employeeId && !each.discontinuedOn);
  const held = sumOf(own, (each) => each.points);
  const asked = record.points ?? section.points;
  if (own.length === 0 || record.firstDay || record.lastDay) return false;
  return plus(asked, assignedElsewhere) > section.points && (record.points ?? held) === held;
}

/** Adds the assignment or brings it in line with `record`. Blank points leave an existing one's points alone. */
export async function storeAssignment(change: Change, record: ClassRequest): Promise<Outcome> {
  requireRole(change.actor, CLERKS);
  const section = await requireClass(change, record);
  requireQual(change.actor, section.qual, 'reference');
  const own = (await assignmentsOfClass(change, section.id)).filter(
    (assignment) => assignment.employeeId === record.employeeId && !assignment.discontinuedOn,
  );
  const [first] = own;
  if (!first) {
    if (await repeatsListing(change, section, record)) return 'unchanged';
    await assignClass(change, record);
    return 'added';
  }
  const { firstDay = first.firstDay, lastDay = first.lastDay } = record;
  const held = sumOf(own, (assignment) => assignment.points);
  const total = record.points ?? held;
  let changed = total !== held;
  if (hasDays(first) || hasDays({ firstDay, lastDay })) {
    const revised = await withDays(change, section, own, { firstDay, lastDay }, record.points);
    changed = revised.length > 0;
    if (changed) await refitDays(change, section, revised);
  } else if (changed) await changeTotal(change, section, own, total);
  const promoted =
    record.instructorOfRecord && (await makeInstructorOfRecord(change, section, record.employeeId));
  return promoted || changed ? 'changed' : 'unchanged';
}
