import { findRow, findRows, type Row } from '#db/rows';
import type { Day } from '#values/day';
import type { Explanation } from '#values/explanation';
import { formatHundredths as show, type Points, points, sum, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type Period, type Term, termOfPeriod } from '#values/term';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { homeOf, type InstructorTerm, instructorTerm } from '../assignments/totals.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { requireEmployee } from '../records/employees.ts';
import type { Employee } from '../records/types.ts';
import { VIEWERS } from '../roles.ts';
import {
  type CalendarPeriod,
  loadCalendar,
  loadPeriod,
  periodIn,
  type PeriodState,
  shareState,
} from './period-states.ts';

/** Shown for a pay-out from the bank, in the column where a class shows its reference. */
export const PAY_OUT = 'PAYOUT';

export type PortionKind = Row<'portions'>['kind'];

interface ShownShare {
  readonly points: Points;
  readonly state: PeriodState;
}

export interface DistributionRow {
  readonly portionId: number;
  readonly term: Term;
  readonly discontinuedOn: Day | null;
  readonly glCode: string;
  readonly qual: string;
  /** Null for a task. */
  readonly campus: string | null;
  /** The class's reference or the task's code. */
  readonly reference: string;
  readonly points: Points;
  readonly shares: ReadonlyMap<Period, ShownShare>;
}

export interface Distribution {
  readonly employee: Employee;
  /** The home qual and its name. */
  readonly home: string;
  readonly rows: readonly DistributionRow[];
  /** From the first period with a share to the last, each with its total. */
  readonly periods: readonly (CalendarPeriod & { readonly total: Points })[];
  readonly total: Points;
  /** Points that are left out, because they are in quals that are not the user's. */
  readonly hidden: Points;
}

interface DistributionScope {
  readonly qual?: string | null | undefined;
  /** Adds the term's open periods that have no share, for moving points into. */
  readonly withOpenPeriods?: boolean;
}

/** An employee's points of one kind, period by period, in the quals that the user works in. */
export async function distributionOf(
  context: Context,
  employeeId: string,
  term: Term,
  kind: PortionKind = 'pay',
  { qual, withOpenPeriods }: DistributionScope = {},
): Promise<Distribution> {
  requireRole(context.actor, VIEWERS);
  const employee = await requireEmployee(context, employeeId);
  await requireAccessibleTerm(context, term);
  const calendar = await loadCalendar(context);
  const found = await context.db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['portions.id as portionId', 'portions.points', 'glCode'])
    .select(['assignments.term', 'assignments.qual', 'discontinuedOn', 'campus', 'reference', 'taskCode'])
    .where('employeeId', '=', employeeId)
    .where('assignments.term', '=', term)
    .where('kind', '=', kind)
    .orderBy('assignments.qual')
    .orderBy('campus')
    .orderBy('reference')
    .orderBy('portions.id')
    .execute();
  const portions = found.filter(
    (portion) => worksInQual(context.actor, portion.qual) && (!qual || portion.qual === qual),
  );
  const portionId = portions.map((portion) => portion.portionId);
  const shares = await findRows(context.db, 'shares', { portionId }, 'portionId', 'period');
  const rows = portions.map(({ taskCode, reference, ...portion }) => ({
    ...portion,
    reference: reference ?? taskCode ?? PAY_OUT,
    shares: new Map(
      shares
        .filter((share) => share.portionId === portion.portionId)
        .map((share) => [
          share.period,
          { points: share.points, state: shareState(share, periodIn(calendar, share.period)) },
        ]),
    ),
  }));
  const periods = calendar
    .filter(
      ({ period, open }) =>
        (shares.some((share) => share.period <= period) && shares.some((share) => share.period >= period)) ||
        (withOpenPeriods && open && rows.length > 0 && termOfPeriod(period) === term),
    )
    .map((each) => ({
      ...each,
      total: sumOf(rows, (row) => row.shares.get(each.period)?.points ?? points(0)),
    }));
  const total = sumOf(rows, (row) => row.points);
  const hidden = sumOf(
    found.filter((portion) => !worksInQual(context.actor, portion.qual)),
    (portion) => portion.points,
  );
  return { employee, home: await homeOf(context, employee), rows, periods, total, hidden };
}

interface ListedShare extends ShownShare {
  readonly employeeId: string;
  readonly term: Term;
  readonly qual: string;
  readonly reference: string;
  readonly kind: PortionKind;
  readonly period: Period;
}

/** Every share in the user's quals, by employee, term, class and period. */
export async function* eachShare(context: Context, term?: Term): AsyncGenerator<ListedShare> {
  requireRole(context.actor, VIEWERS);
  const calendar = await loadCalendar(context);
  const all = context.db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .selectAll('shares')
    .select(['employeeId', 'assignments.term', 'assignments.qual', 'reference', 'taskCode', 'kind'])
    .orderBy('employeeId')
    .orderBy('assignments.term')
    .orderBy('assignments.qual')
    .orderBy('reference')
    .orderBy('portionId')
    .orderBy('period');
  for await (const row of (term ? all.where('assignments.term', '=', term) : all).stream()) {
    if (!worksInQual(context.actor, row.qual)) continue;
    const state = shareState(row, periodIn(calendar, row.period));
    yield Object.assign(row, { reference: row.reference ?? row.taskCode ?? PAY_OUT, state });
  }
}

interface PeriodPoints extends ShownShare {
  readonly work: DistributionRow;
  readonly kind: PortionKind;
  readonly period: Period;
  readonly checkDate: Day;
  /** Whether it begins its assignment's lines. */
  readonly first: boolean;
}

/** Every share of the term's courses, or else of its other work, assignment by assignment. */
export async function periodPoints(
  context: Context,
  employeeId: string,
  term: Term,
  courses: boolean,
): Promise<InstructorTerm & { readonly shares: readonly PeriodPoints[]; readonly hidden: Points }> {
  const instructor = await instructorTerm(context, employeeId, term);
  const shares: PeriodPoints[] = [];
  const hiddenOfKinds: Points[] = [];
  for (const kind of ['pay', 'overload', 'bank'] as const) {
    const { rows, periods, hidden } = await distributionOf(context, employeeId, term, kind);
    hiddenOfKinds.push(hidden);
    for (const work of rows.filter((row) => (row.campus !== null) === courses)) {
      const own = periods.flatMap(({ period, checkDate }) => {
        const share = work.shares.get(period);
        return share ? [{ ...share, work, kind, period, checkDate }] : [];
      });
      shares.push(...own.map((share, index) => ({ ...share, first: index === 0 })));
    }
  }
  return { ...instructor, shares, hidden: sum(hiddenOfKinds) };
}

function describeState(share: Parameters<typeof shareState>[0], dates: CalendarPeriod): string {
  if (share.paidBefore) return 'Paid before the move to Greenbar, in this period and earlier ones.';
  const { finalDeadline, checkDate, releasedOn } = dates;
  return {
    open: `Open to changes through ${finalDeadline}, for the check of ${checkDate}.`,
    frozen: releasedOn
      ? 'Not released. It moves on once a later pay period is loaded.'
      : `Frozen. It is paid on ${checkDate} if it has an RPA and its roster is signed.`,
    released: `Released on ${releasedOn} for the check of ${checkDate}.`,
    paid: `Paid on ${checkDate}.`,
  }[shareState(share, dates)];
}

/** Why a share is what it is: how it stands today, then each calculation as it was made, the latest first. */
export async function explainShare(
  context: Context,
  portionId: number,
  period: Period,
): Promise<Explanation> {
  const { db, actor } = context;
  requireRole(actor, VIEWERS);
  const owner = await db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .select('qual')
    .where('portions.id', '=', portionId)
    .executeTakeFirst();
  requireQual(actor, owner?.qual ?? refuse('That assignment has been deleted'));
  const dates = await loadPeriod(context, period);
  const share = await findRow(db, 'shares', { portionId, period });
  const history = await db
    .selectFrom('shareHistory')
    .selectAll()
    .where('portionId', '=', portionId)
    .where('period', '=', period)
    .orderBy('id', 'desc')
    .execute();
  const never = dates.open
    ? 'The work does not fall in this period.'
    : 'The period was closed when the points were entered, or the work does not fall in it.';
  return [
    `Period ${period}, work from ${dates.beginDate} to ${dates.endDate}: ${share ? show(share.points) : 'no'} points.`,
    ...(share ? [describeState(share, dates)] : history.length === 0 ? [never] : []),
    ...history.flatMap((entry) => [
      '',
      `${entry.day} ${entry.cause}: share set to ${show(entry.points)}.`,
      entry.reason,
    ]),
  ];
}
