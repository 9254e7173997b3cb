import { allOrNothing } from '#db/statements';
import { type Explanation, table } from '#values/explanation';
import {
  atRate,
  type Cents,
  formatHundredths as show,
  formatMoney,
  minus,
  negated,
  plus,
  type Points,
  sumOf,
} from '#values/hundredths';
import type { Period } from '#values/term';
import type { Change, Context } from '../../site/context.ts';
import { loadPayFacts } from '../adjustments/pay-facts.ts';
import { undismissed } from '../adjustments/propose.ts';
import { EARNING_COLUMNS, pricePayment, ratesOf } from '../distribution/earning.ts';
import { employeeName } from '../records/employees.ts';
import type { Class } from '../records/types.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';
import { assignmentsOfClass } from './assignment.ts';
import { type LastDayRequest, recordLastDay } from './last-day.ts';
import { instructorTerm } from './totals.ts';

interface Standing {
  readonly employeeId: string;
  readonly name: string;
  readonly earned: Points;
  readonly paid: Points;
  /** The class's points that are still to be paid, at their rates, with the term's adjustments. */
  readonly owed: Cents;
  readonly lacksRpa: boolean;
  /** A full-timer's overload, which is paid only once someone designates it. */
  readonly undesignated: Points;
  /** The period whose roster is signed with points that are not earned, while it can still be signed again. */
  readonly toSignAgain: Period | undefined;
}

async function standingIn(context: Context, section: Class, employeeId: string): Promise<Standing> {
  const shares = await context.db
    .selectFrom('assignments')
    .innerJoin('classes', 'classes.id', 'assignments.classId')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .innerJoin('shares', 'shares.portionId', 'portions.id')
    .select([...EARNING_COLUMNS, 'portionId', 'period', 'shares.points', 'released', 'rosterLineId'])
    .where((where) => where.and({ classId: section.id, employeeId }))
    .execute();
  const facts = await loadPayFacts(context, [employeeId]);
  const rates = ratesOf(facts.rpas, facts.calendar);
  const paid = shares.filter((share) => share.released || share.rosterLineId !== null);
  const unpaid = shares.filter((share) => !paid.includes(share));
  const toCome = unpaid.flatMap((share) => {
    const earlier = shares.filter(
      ({ portionId, period }) => portionId === share.portionId && period < share.period,
    );
    return pricePayment(share, { ...share, before: sumOf(earlier, (each) => each.points) }, rates);
  });
  const approved = facts.adjustments
    .filter(({ state }) => state === 'approved')
    .map((each) => ({ ...each, amount: each.outstanding }));
  const adjusting = [...undismissed(facts), ...approved].filter(
    ({ term }) => term === section.term || term === section.endTerm,
  );
  const pointsOf = (rows: readonly { points: Points }[]): Points => sumOf(rows, (row) => row.points);
  const signable = facts.calendar.filter(({ rosterDue }) => rosterDue >= context.now.day);
  const team = await assignmentsOfClass(context, section.id);
  const { employee, totals } = await instructorTerm(context, employeeId, section.term);
  return {
    employeeId,
    name: employeeName(employee),
    undesignated: minus(totals.term.overload, totals.term.designated),
    earned: pointsOf(team.filter((each) => each.employeeId === employeeId)),
    paid: pointsOf(paid),
    owed: plus(
      sumOf(toCome, (run) => atRate(run.points * HOURS_A_POINT, run.hourlyRate)),
      sumOf(adjusting, (each) => each.amount),
    ),
    lacksRpa: pointsOf(toCome) < pointsOf(unpaid),
    toSignAgain: paid.find(
      (share) =>
        share.unearned > 0 && !share.released && signable.some(({ period }) => period === share.period),
    )?.period,
  };
}

function explainStandings(section: Class, standings: readonly Standing[]): Explanation {
  return [
    table([
      [`Class ${section.reference}`, 'Points earned', 'Points paid', 'Owed'],
      ...standings.map(({ name, earned, paid, owed }) => [
        name.slice(0, 24),
        show(earned),
        show(paid),
        formatMoney(owed),
      ]),
    ]),
    ...standings.flatMap(({ name, owed, lacksRpa, undesignated }) => [
      ...(owed < 0 ? [`${name} owes ${formatMoney(negated(owed))} for the term.`] : []),
      ...(lacksRpa ? [`${name} has points that wait for an RPA. They are not in Owed.`] : []),
      ...(undesignated > 0
        ? [`${name} has ${show(undesignated)} points of overload to designate on OL.OA.`]
        : []),
    ]),
    ...[...new Set(standings.flatMap(({ toSignAgain }) => toSignAgain ?? []))].map(
      (period) =>
        `Roster ${period} is signed and would overpay. To stop that, cancel it on TA.CA after this and sign again.`,
    ),
  ];
}

/** Thrown to take back a change in which nothing went wrong. */
class Rehearsed extends Error {}

/** What `recordLastDay` would leave each person earned, paid and owed. It applies every rule, and stores nothing. */
export async function previewLastDay(change: Change, request: LastDayRequest): Promise<Explanation> {
  let explanation: Explanation = [];
  await allOrNothing(change.db, async () => {
    const { section, employeeIds, neverTaught } = await recordLastDay(
      { ...change, audit: () => undefined },
      request,
    );
    const standings = [];
    for (const employeeId of employeeIds) standings.push(await standingIn(change, section, employeeId));
    const dropped = standings.filter(({ employeeId }) => neverTaught.includes(employeeId));
    explanation = [
      ...dropped.map(({ name }) => `This records that ${name} never taught the class.`),
      ...explainStandings(section, standings),
    ];
    throw new Rehearsed();
  }).catch((error: unknown) => {
    if (!(error instanceof Rehearsed)) throw error;
  });
  return explanation;
}
