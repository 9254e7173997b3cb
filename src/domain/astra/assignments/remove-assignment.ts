import type { NotNull } from 'kysely';
import { deleteRows, findRows } from '#db/rows';
import type { Day } from '#values/day';
import {
  formatHundredths as show,
  minus,
  notBelowZero,
  points,
  type Points,
  sumOf,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import type { Change, Context } from '../../site/context.ts';
import { leavePointsUsed } from '../bank/leaves.ts';
import { setEarnedPoints } from '../distribution/set-earned-points.ts';
import { loadCalendar, periodIn, type PeriodState, shareState } from '../distribution/period-states.ts';
import { earningsOf } from '../distribution/schedule.ts';
import { ROLLED_FORWARD } from '../distribution/shares.ts';
import { withdrawOverload } from '../overload/withdraw.ts';
import { type Class, GL_CODES } from '../records/types.ts';
import {
  type Assignment,
  assignmentsOfClass,
  classOf,
  requireChangeable,
  reviseAssignment,
  settleTeam,
  workLabel,
  workOf,
} from './assignment.ts';
import { hasDays, refitDays, wholeOf } from './days.ts';
import { changeWorkload } from './limits.ts';
import { type InstructorTerm, instructorTerm } from './totals.ts';

interface ClosedShare {
  readonly portionId: number;
  readonly points: Points;
  readonly state: PeriodState;
}

/** The shares that are frozen, released or paid. */
export async function closedShares(context: Context, assignmentId: number): Promise<ClosedShare[]> {
  const calendar = await loadCalendar(context);
  const shares = await context.db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .selectAll('shares')
    .where('assignmentId', '=', assignmentId)
    .orderBy('portionId')
    .orderBy('shares.period')
    .execute();
  return shares
    .map((share) => ({ ...share, state: shareState(share, periodIn(calendar, share.period)) }))
    .filter(({ state }) => state !== 'open');
}

/**
 * What closed periods owed and did not pay, because a signature or an RPA was missing. Removing the assignment
 * drops it.
 */
export async function rolledAndUnpaid(context: Context, assignmentId: number): Promise<Points> {
  const { db } = context;
  const calendar = await loadCalendar(context);
  const lastClosed = calendar.findLast((each) => !each.open);
  const rolled = db.selectFrom('shareHistory').select('portionId').where('cause', '=', ROLLED_FORWARD);
  const portions = await db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['portions.id', 'portions.points', 'assignments.term', 'startDate', 'endDate'])
    .select(['firstDay', 'lastDay', 'wholePoints'])
    .where('assignmentId', '=', assignmentId)
    .where(({ exists, ref }) => exists(rolled.where('portionId', '=', ref('portions.id'))))
    .execute();
  if (!lastClosed) return points(0);
  const closed = await closedShares(context, assignmentId);
  return sumOf(portions, (portion) => {
    const due = sumOf(earningsOf(portion.points, portion, calendar), (each) =>
      each.period <= lastClosed.period ? each.points : points(0),
    );
    const kept = sumOf(closed, (share) => (share.portionId === portion.id ? share.points : points(0)));
    return notBelowZero(minus(due, kept));
  });
}

/** A class over both summers is one assignment in each, and the two come and go together. */
async function withOtherSummer(context: Context, assignment: Assignment): Promise<Assignment[]> {
  if (assignment.classId === null) return [assignment];
  const all = await assignmentsOfClass(context, assignment.classId);
  return all.filter(({ employeeId }) => employeeId === assignment.employeeId);
}

interface CutBack {
  readonly kept: Points;
  /** Something of it is frozen, released or paid, even if it keeps no points. */
  readonly stays: boolean;
  readonly withdrewOverload: boolean;
}

interface Removing {
  /** Nothing of it was earned, so it keeps none of the class's points, and leaves the rosters that are not signed. */
  readonly neverTaught?: boolean;
}

/** Cuts the assignment back to what can no longer change. */
async function discontinue(
  change: Change,
  assignment: Assignment,
  section: Class | undefined,
  { neverTaught }: Removing,
): Promise<CutBack> {
  const { id } = assignment;
  const closed = await closedShares(change, id);
  const portions = (await findRows(change.db, 'portions', { assignmentId: id }, 'kind', 'bankRate')).map(
    (portion) => {
      const own = neverTaught ? [] : closed.filter((share) => share.portionId === portion.id);
      return {
        id: portion.id,
        points: notBelowZero(
          minus(
            sumOf(own, (share) => share.points),
            portion.unearned,
          ),
        ),
      };
    },
  );
  const distributed = sumOf(portions, (portion) => portion.points);
  const used = await leavePointsUsed(change, id);
  const kept = used > distributed ? used : distributed;
  let withdrewOverload = false;
  await changeWorkload(change, assignment, async () => {
    await reviseAssignment(change, id, {
      points: kept,
      instructorOfRecord: 0,
      discontinuedOn: assignment.discontinuedOn ?? change.now.day,
      discontinuedPoints: assignment.discontinuedPoints ?? assignment.points,
    });
    for (const portion of portions)
      await setEarnedPoints(change, { ...workOf(assignment, section), ...portion }, 'Discontinued');
    withdrewOverload = await withdrawOverload(change, assignment, neverTaught ? 'always' : 'if paid');
    return id;
  });
  return { kept, stays: kept > 0 || closed.length > 0, withdrewOverload };
}

/** `less overload`: deleted or discontinued, and overload that was already frozen or paid was withdrawn with it. */
type Removal = 'deleted' | 'discontinued' | 'less overload';

/** Deletes a class's or a task's assignment, or discontinues it if any of its points are frozen, released or paid. */
export async function removeAssignment(
  change: Change,
  assignmentId: number,
  how: Removing = {},
): Promise<Removal> {
  const assignment = await requireChangeable(change, assignmentId);
  if (assignment.discontinuedOn && !how.neverTaught) refuse('This assignment is already discontinued');
  const section = await classOf(change, assignment);
  const parts = [];
  for (const part of await withOtherSummer(change, assignment))
    parts.push({ ...part, ...(await discontinue(change, part, section, how)) });

  const stays = parts.some((part) => part.stays);
  for (const part of parts) {
    const what = `${part.employeeId} ${workLabel(part, section)}, ${show(part.points)} points`;
    if (stays) {
      change.audit('discontinue', `assignment ${part.id}`, `${what}, ${show(part.kept)} stay`);
    } else {
      await deleteRows(change.db, 'assignments', { id: part.id });
      change.audit('delete', `assignment ${part.id}`, what);
    }
  }
  if (section) await settleTeam(change, section);
  if (parts.some((part) => part.withdrewOverload)) return 'less overload';
  return stays ? 'discontinued' : 'deleted';
}

/** Gives the assignments as they then are. The caller settles their points and their class's team. */
export async function reinstate(change: Change, parts: readonly Assignment[]): Promise<Assignment[]> {
  const inForce = { discontinuedOn: null, discontinuedPoints: null };
  for (const part of parts) {
    await changeWorkload(change, part, async () => {
      await reviseAssignment(change, part.id, inForce);
      return part.id;
    });
    change.audit('restore', `assignment ${part.id}`, `at ${show(part.points)} points`);
  }
  return parts.map((part) => ({ ...part, ...inForce }));
}

/** Brings a discontinued assignment back at the points that it kept, or that its days earn, and gives them. */
export async function restoreAssignment(change: Change, assignmentId: number): Promise<Points> {
  const assignment = await requireChangeable(change, assignmentId);
  if (!assignment.discontinuedOn) refuse('This assignment is not discontinued');
  const parts = await withOtherSummer(change, assignment);
  await reinstate(change, parts);
  const section = await classOf(change, assignment);
  if (section) await settleTeam(change, section);
  if (!section || !hasDays(assignment)) return sumOf(parts, (part) => part.points);
  const restored = await withOtherSummer(change, assignment);
  await refitDays(
    change,
    section,
    restored.map((part) => ({ ...part, wholePoints: wholeOf(part) })),
  );
  return sumOf(await withOtherSummer(change, assignment), (part) => part.points);
}

export interface Discontinued {
  readonly assignmentId: number;
  readonly qual: string;
  readonly glCode: string;
  readonly campus: string | null;
  /** A class's reference or a task's code. */
  readonly reference: string;
  readonly teamTaught: boolean;
  readonly title: string;
  /** Before it was discontinued. */
  readonly assigned: Points;
  /** What it keeps that is not paid yet: frozen, released, or used as leave. */
  readonly released: Points;
  readonly paid: Points;
  readonly discontinuedOn: Day;
}

export async function discontinuedAssignments(
  context: Context,
  employeeId: string,
  term: Term,
): Promise<InstructorTerm & { readonly rows: readonly Discontinued[] }> {
  const instructor = await instructorTerm(context, employeeId, term);
  const found = await context.db
    .selectFrom('assignments')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .leftJoin('taskCodes', 'taskCodes.code', 'assignments.taskCode')
    .select(['assignments.id as assignmentId', 'assignments.qual', 'assignments.points', 'teamTaught'])
    .select(['discontinuedOn', 'discontinuedPoints as assigned', 'campus', 'reference', 'course', 'title'])
    .select(['taskCode', 'taskCodes.description as category'])
    .select(({ selectFrom }) =>
      selectFrom('portions')
        .select('glCode')
        .whereRef('assignmentId', '=', 'assignments.id')
        .limit(1)
        .as('glCode'),
    )
    .where('employeeId', '=', employeeId)
    .where('assignments.term', '=', term)
    .where('discontinuedOn', 'is not', null)
    .$narrowType<{ discontinuedOn: NotNull; assigned: NotNull }>()
    .orderBy('assignments.id')
    .execute();
  const rows: Discontinued[] = [];
  for (const { points: kept, course, taskCode, category, ...row } of found) {
    const shares = (await closedShares(context, row.assignmentId)).filter(({ state }) => state === 'paid');
    const paid = sumOf(shares, (share) => share.points);
    rows.push({
      ...row,
      glCode: row.glCode ?? (taskCode ? GL_CODES.taskInLoad : GL_CODES.courseInLoad),
      reference: row.reference ?? taskCode ?? '',
      teamTaught: row.teamTaught === 1,
      title: category?.toUpperCase() ?? `${course} ${row.title}`,
      released: notBelowZero(minus(kept, paid)),
      paid,
    });
  }
  return { ...instructor, rows };
}
