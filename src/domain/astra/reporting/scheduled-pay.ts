// What a term's assignments come to in dollars, before absences, substitute hours and adjustments.
import type { Day } from '#values/day';
import { type Explanation, table } from '#values/explanation';
import { groupBy, sortedBy } from '#values/groups';
import {
  atRate,
  type Cents,
  formatHundredths,
  formatMoney,
  least,
  minus,
  notBelowZero,
  plus,
  type Points,
  points,
  sumOf,
} from '#values/hundredths';
import type { Period, Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import {
  EARNING_COLUMNS,
  pointsEarned,
  type PricedPoints,
  pricePayment,
  ratesOf,
} from '../distribution/earning.ts';
import { loadCalendar, periodIn, shareState } from '../distribution/period-states.ts';
import type { Scope } from '../records/report-scope.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';
import { assignmentsIn, idsIn, type ReportedAssignment } from './workloads.ts';

export interface PricedShare {
  readonly period: Period;
  readonly checkDate: Day;
  readonly isPaid: boolean;
  /** A key: shares that have the same one are on one roster line. */
  readonly line: string;
  readonly points: Points;
  /** Less than `points` where work was paid beyond its last day, or deleted. */
  readonly earned: Points;
  /** What is earned, under today's RPAs. Points without one are left out. */
  readonly due: readonly PricedPoints[];
  /** As signed for, or until then under today's RPAs. None for what an earlier system paid. */
  readonly paying: readonly PricedPoints[];
}

/** The shares that go on a roster, by assignment and in order of period. */
export async function pricedShares(
  context: Context,
  term: Term,
  scope: Scope,
): Promise<Map<number, PricedShare[]>> {
  const held = assignmentsIn(context, [term], idsIn(scope));
  const onRosters = held
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .innerJoin('shares', 'shares.portionId', 'portions.id')
    .where('portions.kind', '<>', 'bank');
  const shares = await onRosters
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .leftJoin('rosterLines', 'rosterLines.id', 'shares.rosterLineId')
    .selectAll('shares')
    .select([...EARNING_COLUMNS, 'assignmentId', 'rosterLines.hourlyRate as signedRate'])
    .orderBy('shares.period')
    .orderBy('shares.portionId')
    .execute();
  const parts = await onRosters
    .innerJoin('lineParts', (join) =>
      join
        .onRef('lineParts.rosterLineId', '=', 'shares.rosterLineId')
        .onRef('lineParts.portionId', '=', 'shares.portionId'),
    )
    .select(['shares.portionId', 'shares.period', 'lineParts.hours', 'lineParts.hourlyRate'])
    .orderBy('lineParts.sequence')
    .execute();
  const signedParts = groupBy(parts, ({ portionId, period }) => `${portionId} ${period}`);
  const rpas = context.db.selectFrom('rpas').selectAll().where('employeeId', 'in', held.select('employeeId'));
  const calendar = await loadCalendar(context);
  const rates = ratesOf(await rpas.execute(), calendar);

  const paidSoFar = new Map<number, Points>();
  const priced = shares.map((share) => {
    const { assignmentId, portionId, period, signedRate } = share;
    const before = paidSoFar.get(portionId) ?? points(0);
    paidSoFar.set(portionId, plus(before, share.points));
    const earned = least(share.points, notBelowZero(minus(pointsEarned(share), before)));
    const scheduled = pricePayment(share, { period, before, points: share.points }, rates);
    const due =
      earned === share.points ? scheduled : pricePayment(share, { period, before, points: earned }, rates);
    const signed =
      signedParts
        .get(`${portionId} ${period}`)
        ?.map(({ hours, hourlyRate }) => ({ points: points(hours / HOURS_A_POINT), hourlyRate })) ??
      (signedRate === null ? undefined : [{ points: share.points, hourlyRate: signedRate }]);
    const dates = periodIn(calendar, period);
    return {
      assignmentId,
      period,
      checkDate: dates.checkDate,
      isPaid: shareState(share, dates) === 'paid',
      line: `${period} ${share.qual} ${share.payClass} ${share.glCode}`,
      points: share.points,
      earned,
      due,
      paying: share.paidBefore ? [] : (signed ?? scheduled),
    };
  });
  return groupBy(priced, (share) => share.assignmentId);
}

const pointsOf = (some: readonly { readonly points: Points }[]): Points => sumOf(some, (each) => each.points);

const atEachRate = (runs: readonly PricedPoints[]): PricedPoints[] =>
  Array.from(
    groupBy(runs, (run) => run.hourlyRate),
    ([hourlyRate, own]) => ({ hourlyRate, points: pointsOf(own) }),
  );

/** `6.00 at 56.25 an hour, 6.00 banked`. Signing and paying leave these words alone, so a change in them is news. */
export function describePay(work: ReportedAssignment, shares: readonly PricedShare[]): string {
  const due = atEachRate(shares.flatMap((share) => share.due));
  const parts: (readonly [Points, string])[] = [
    ...due.map((run) => [run.points, `at ${formatHundredths(run.hourlyRate)} an hour`] as const),
    [
      minus(
        sumOf(shares, (share) => share.earned),
        pointsOf(due),
      ),
      'with no rate on file yet',
    ],
    [work.forBank, 'banked'],
    [work.paidWhole ? points(0) : minus(work.points, work.designated), 'toward load'],
  ];
  return parts
    .flatMap(([amount, how]) => (amount > 0 ? `${formatHundredths(amount)} ${how}` : []))
    .join(', ');
}

export interface ScheduledCheck extends Pick<PricedShare, 'period' | 'checkDate' | 'isPaid' | 'points'> {
  readonly gross: Cents;
  /** The points that have no rate yet, and so are not in `gross`. */
  readonly unpriced: Points;
}

/** Of one employee's shares. It rounds as their rosters do: once for each line and rate. */
export function scheduledChecks(shares: readonly PricedShare[]): ScheduledCheck[] {
  const inOrder = sortedBy(shares, (share) => [share.period]);
  return Array.from(
    groupBy(inOrder, (share) => share.period),
    ([period, own]) => {
      const lines = [...groupBy(own, (share) => share.line).values()];
      const runs = lines.flatMap((line) => atEachRate(line.flatMap((share) => share.paying)));
      return {
        period,
        checkDate: own[0].checkDate,
        isPaid: own.every((share) => share.isPaid),
        points: pointsOf(own),
        gross: sumOf(runs, (run) => atRate(run.points * HOURS_A_POINT, run.hourlyRate)),
        unpriced: minus(pointsOf(own), pointsOf(runs)),
      };
    },
  );
}

/** What the shares earn at today's rates, whatever their checks paid. */
export const earnedValueOf = (shares: readonly PricedShare[]): Cents =>
  sumOf(scheduledChecks(shares.map((share) => ({ ...share, paying: share.due }))), (check) => check.gross);

export function explainValue(shares: readonly PricedShare[]): Explanation {
  if (shares.length === 0) return ['None of these points is paid by the hour.'];
  const rows = shares.flatMap(({ checkDate, due }) =>
    due.map((run) => [
      checkDate,
      `${formatHundredths(run.points)} points x ${HOURS_A_POINT} hours x ${formatHundredths(run.hourlyRate)}`,
      formatMoney(atRate(run.points * HOURS_A_POINT, run.hourlyRate)),
    ]),
  );
  return [
    'What each check earns, before absences. Points without a rate are left out. Where a check paid otherwise, back pay or a recovery makes up the difference.',
    table(rows),
  ];
}
