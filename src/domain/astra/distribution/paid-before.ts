import { deleteRows, findRows, hasRows, insertRow, updateRows } from '#db/rows';
import { insertRows, smallQuery } from '#db/statements';
import {
  formatHundredths as show,
  minus,
  type Points,
  points as hundredthsOfPoints,
  sumOf,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Period, Term } from '#values/term';
import { counted } from '#values/text';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { requireEmployee } from '../records/employees.ts';
import { campusNumbers } from '../records/quals.ts';
import { RECORD_KEEPERS, VIEWERS } from '../roles.ts';
import { type CalendarPeriod, loadCalendar, periodIn, shareState } from './period-states.ts';
import { periodsOfWork, type WorkDates } from './schedule.ts';
import { type Portion, schedulePortion } from './shares.ts';

/** What the site's earlier system paid of one class or task, so that Greenbar does not catch it up. */
interface PaidBefore {
  readonly term: Term;
  readonly employeeId: string;
  readonly campus?: string | null | undefined;
  readonly reference?: string | null | undefined;
  readonly taskCode?: string | null | undefined;
  readonly sequence?: number | null | undefined;
  readonly paidThrough: Period;
  readonly pointsPaid: Points;
}

const CAUSE = 'Paid before the move';
const NONE = hundredthsOfPoints(0);

const workInTerm = smallQuery((db, employeeId: string, term: Term) =>
  db
    .selectFrom('assignments')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignments.id', 'assignments.qual', 'campus', 'reference', 'taskCode', 'taskSequence'])
    .select(['startDate', 'endDate', 'firstDay', 'lastDay', 'wholePoints'])
    .where('employeeId', '=', employeeId)
    .where('assignments.term', '=', term),
);

/** The assignment that the record names. */
export async function workPaidBefore(
  context: Context,
  paid: PaidBefore,
): Promise<{ id: number } & Omit<WorkDates, 'term'>> {
  const { employeeId, term, campus, reference, taskCode } = paid;
  if (!reference === !taskCode) refuse('Give either a reference or a task_code', 'reference');
  await requireEmployee(context, employeeId);
  const all = await workInTerm(context.db, employeeId, term);
  const campuses = campus ? await campusNumbers(context, campus) : undefined;
  const [work, twin] = all.filter((each) =>
    reference
      ? each.reference === reference && (campuses?.some((number) => number === each.campus) ?? true)
      : each.taskCode === taskCode && each.taskSequence === (paid.sequence ?? 1),
  );
  const field = reference ? 'reference' : 'taskCode';
  if (!work) refuse(`${employeeId} has no such assignment in ${term}. Load it first`, field);
  if (twin) refuse(`${employeeId} teaches ${reference} on two campuses. Give the campus`, 'campus');
  requireQual(context.actor, work.qual, field);
  return work;
}

/** The portion that is paid. Work within a full-timer's load has none. */
async function portionOf(
  context: Context,
  paid: PaidBefore,
): Promise<(Portion & { assignmentId: number }) | undefined> {
  const work = await workPaidBefore(context, paid);
  const portions = await findRows(context.db, 'portions', { assignmentId: work.id }, 'kind');
  const portion = portions.find(({ kind }) => kind !== 'bank');
  return (
    portion && { ...work, id: portion.id, points: portion.points, assignmentId: work.id, term: paid.term }
  );
}

/**
 * No open period may come before it: points scheduled there could roll forward into a period that the earlier
 * system paid.
 */
function requireLastOldPeriod(calendar: readonly CalendarPeriod[], period: Period): void {
  if (!calendar.some((each) => each.period === period))
    refuse(`Period ${period} is not in the pay calendar. Load the whole term's`, 'paidThrough');
  const firstOpen = calendar.find(({ open }) => open)?.period ?? period;
  if (period > firstOpen)
    refuse(`That period has not come yet. Enter ${firstOpen} or earlier`, 'paidThrough');
}

/** Puts the points in the place of every share through that period, and schedules the rest. 0.00 takes them back. */
export async function storePaidBefore(change: Change, paid: PaidBefore): Promise<Outcome> {
  const { db, actor, now } = change;
  const { paidThrough: period, pointsPaid: points } = paid;
  requireRole(actor, RECORD_KEEPERS);
  const portion = await portionOf(change, paid);
  if (!portion && points === 0) return 'unchanged';
  if (!portion)
    refuse(
      'These points are within load. If they are overload, designate them for pay on AO.OL first',
      'pointsPaid',
    );
  const portionId = portion.id;
  const shares = await findRows(db, 'shares', { portionId });
  const stored = shares.find((share) => share.paidBefore);
  if (stored ? stored.period === period && stored.points === points : points === 0) return 'unchanged';

  const calendar = await loadCalendar(change);
  requireLastOldPeriod(calendar, period);
  const own = shares.filter((share) => share !== stored);
  const signed = own.find((share) => share.period <= period && share.rosterLineId !== null);
  if (signed) refuse(`A signed roster of ${signed.period} pays some of these points`, 'paidThrough');
  const closedSince = own.filter(
    (share) => share.period > period && shareState(share, periodIn(calendar, share.period)) !== 'open',
  );
  const paidSince = sumOf(closedSince, (share) => share.points);
  const most = minus(portion.points, paidSince);
  if (points > most)
    refuse(`At most ${show(most)} of this assignment's points can have been paid before`, 'pointsPaid');

  const replaced = shares.filter((share) => share === stored || share.period <= period);
  for (const share of replaced) await deleteRows(db, 'shares', { portionId, period: share.period });
  if (points > 0) await insertRow(db, 'shares', { portionId, period, points, released: 1, paidBefore: 1 });
  const reason = `The earlier system paid ${show(points)} points through ${period}.`;
  const history = [...new Set([period, ...replaced.map((share) => share.period)])].map((each) => ({
    portionId,
    period: each,
    day: now.day,
    cause: CAUSE,
    points: each === period ? points : NONE,
    reason,
  }));
  await insertRows(db, 'shareHistory', history);
  await updateRows(db, 'portions', { id: portionId }, { movedByHand: 0 });
  await schedulePortion(change, portion, calendar, CAUSE);
  change.audit('paid before', `assignment ${portion.assignmentId}`, reason);
  return stored ? 'changed' : 'added';
}

/** Those in the user's quals. */
export async function listPaidBefore({ db, actor }: Context): Promise<PaidBefore[]> {
  requireRole(actor, VIEWERS);
  const rows = await db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignments.term', 'employeeId', 'assignments.qual', 'campus', 'reference', 'taskCode'])
    .select(['taskSequence as sequence', 'period as paidThrough', 'shares.points as pointsPaid'])
    .where('paidBefore', '=', 1)
    .orderBy('assignments.term')
    .orderBy('employeeId')
    .orderBy('assignments.id')
    .execute();
  return rows.filter((row) => worksInQual(actor, row.qual));
}

/** Until Greenbar has paid someone, work that began in a closed period was probably paid by the system before it. */
export async function catchUpWarning(context: Context): Promise<string | undefined> {
  const { db } = context;
  if (await hasRows(db, 'payrollFiles')) return undefined;
  const calendar = await loadCalendar(context);
  const works = await db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignments.term', 'startDate', 'endDate'])
    .where('kind', '<>', 'bank')
    .where('portions.id', 'not in', db.selectFrom('shares').select('portionId').where('paidBefore', '=', 1))
    .execute();
  const late = works.filter((work) => {
    const [first] = periodsOfWork(work, calendar);
    if (!first) return false;
    const { open, beginDate } = periodIn(calendar, first);
    // A calendar that starts at the move lacks the closed periods.
    return !open || (first === calendar[0]?.period && (work.startDate ?? beginDate) < beginDate);
  });
  if (late.length === 0) return undefined;
  return `The next check catches up closed pay periods for ${counted(late.length, 'assignment')}. If an earlier system paid those, import points-paid`;
}
