import { deleteRows, insertNumbered } from '#db/rows';
import { groupBy } from '#values/groups';
import {
  atRate,
  type Cents,
  cents,
  divideHalfUp,
  formatHundredths as show,
  negated,
  type Points,
  sumOf,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type Term, termOfPeriod } from '#values/term';
import { requireQual } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { insertAssignment } from '../assignments/assignment.ts';
import { closedShares } from '../assignments/remove-assignment.ts';
import { type CalendarPeriod, loadCalendar } from '../distribution/period-states.ts';
import { replaceOpenShares } from '../distribution/shares.ts';
import { currentTerm } from '../records/calendar.ts';
import { requireKnownQual } from '../records/quals.ts';
import { GL_CODES } from '../records/types.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';
import { requireRoomInBank } from './balance.ts';
import { repayDeficit } from './leaves.ts';
import {
  CODES,
  drawFrom,
  entriesOf,
  type Holding,
  holdingOf,
  holdingsOf,
  post,
  requireAccountKeeper,
  requireUnfrozen,
} from './ledger.ts';
import { pointRate } from './posting.ts';

export interface Adjustment {
  readonly employeeId: string;
  /** The term whose balance changes. */
  readonly term: Term;
  /** Below zero to take points out. */
  readonly points: Points;
  /** Of one added point. Blank takes the term's. */
  readonly rate: Cents | null;
  readonly reason: string;
}

function requireReason(reason: string): void {
  if (reason === '') refuse('Enter the reason. It stays in the ledger', 'reason');
}

/** Checks an adjustment, and gives the rate at which it would be posted. */
export async function planAdjustment(context: Context, adjustment: Adjustment): Promise<Cents> {
  const { employeeId, term, points, reason } = adjustment;
  const employee = await requireAccountKeeper(context, employeeId);
  await requireUnfrozen(context, employeeId);
  if (points === 0) refuse('Enter the points to add, or with a minus sign to take out', 'points');
  if (points > 0 && employee.payClass !== 'J1') refuse('Employee not Full-Time.', 'employeeId');
  const today = await currentTerm(context);
  if (term > today) refuse(`Term ${term} has not begun. Adjust ${today} or an earlier one`, 'term');
  const held = holdingOf(await entriesOf(context, employeeId), term);
  if (negated(points) > held.balance)
    refuse(`Term ${term} has ${show(held.balance)} points available. Take out no more`, 'points');
  const rate = adjustment.rate ?? held.rate;
  if (points < 0 && rate !== held.rate)
    refuse("Points go out at the term's own rate. Leave Rate blank", 'rate');
  if (rate === 0) refuse(`Enter what one point of term ${term} is worth`, 'rate');
  requireReason(reason);
  return rate;
}

export async function adjustBank(change: Change, adjustment: Adjustment): Promise<void> {
  const { employeeId, term, points, reason } = adjustment;
  const rate = await planAdjustment(change, adjustment);
  await post(change, {
    employeeId,
    code: CODES.adjusted,
    term,
    fromTerm: term,
    banked: points,
    rate,
    reason,
  });
  if (points < 0) return;
  await repayDeficit(change, employeeId);
  await requireRoomInBank(change, employeeId, await currentTerm(change));
}

interface PayOut {
  readonly employeeId: string;
  /** Whose L1 roster pays it. */
  readonly qual: string;
  readonly points: Points;
  readonly reason: string;
}

interface PayOutPlan {
  readonly period: CalendarPeriod;
  /** Oldest term first. */
  readonly drawn: readonly (readonly [Holding, Points])[];
  /** One roster line for each rate at which the points were banked. */
  readonly lines: readonly PayOutLine[];
}

interface PayOutLine {
  readonly points: Points;
  readonly hourlyRate: Cents;
  readonly gross: Cents;
}

/** A roster pays hours at a rate in whole cents, so a point rate that 4 does not divide is rounded. */
function linesOf(drawn: PayOutPlan['drawn']): PayOutLine[] {
  const byRate = groupBy(drawn, ([from]) => cents(Math.max(divideHalfUp(from.rate, HOURS_A_POINT), 1)));
  return [...byRate].map(([hourlyRate, parts]) => {
    const amount = sumOf(parts, ([, taken]) => taken);
    return { points: amount, hourlyRate, gross: atRate(amount, cents(hourlyRate * HOURS_A_POINT)) };
  });
}

/** Checks a pay-out and says what it would do. */
export async function planPayOut(context: Context, payOut: PayOut): Promise<PayOutPlan> {
  const { employeeId, qual, points: wanted } = payOut;
  await requireAccountKeeper(context, employeeId);
  await requireUnfrozen(context, employeeId);
  if (wanted <= 0) refuse('Enter more than 0.00 points', 'points');
  const holdings = holdingsOf(await entriesOf(context, employeeId));
  const available = sumOf(holdings, (each) => each.balance);
  if (wanted > available)
    refuse(`The bank has ${show(available)} points available. Pay out no more`, 'points');
  await requireKnownQual(context, qual);
  requireQual(context.actor, qual);
  const period =
    (await loadCalendar(context)).find((each) => each.open) ??
    refuse('No pay period is open for these points. Load the next pay calendar', 'points');
  if (!(await pointRate(context, employeeId, qual, period)))
    refuse(`The employee has no L1 RPA in qual ${qual} for period ${period.period}`, 'qual');
  requireReason(payOut.reason);
  const drawn = drawFrom(wanted, holdings, (each) => each.balance);
  return { period, drawn, lines: linesOf(drawn) };
}

/** Takes the points out of the bank today, and puts them on the qual's L1 roster of the first open period. */
export async function payOutOfBank(change: Change, payOut: PayOut): Promise<PayOutPlan> {
  const { db } = change;
  const { employeeId, qual, points: amount, reason } = payOut;
  const plan = await planPayOut(change, payOut);
  const { period } = plan.period;
  const work = { employeeId, term: termOfPeriod(period), qual };
  const assignmentId = await insertAssignment(change, { ...work, taskType: 'B', points: amount });
  for (const { points, hourlyRate: bankRate } of plan.lines) {
    const pay = { kind: 'pay', payClass: 'L1', glCode: GL_CODES.overload, movedByHand: 1 } as const;
    const portionId = await insertNumbered(db, 'portions', { ...pay, assignmentId, points, bankRate });
    const share = { period, points, reason: `All ${show(points)} are due in the first open period.` };
    await replaceOpenShares(change, portionId, new Map(), [share], 'Paid out of the bank');
  }
  const leaveId = await insertNumbered(db, 'bankLeaves', { assignmentId });
  for (const [{ term: fromTerm, rate }, used] of plan.drawn)
    await post(change, { ...work, code: CODES.paidOut, fromTerm, period, leaveId, used, rate, reason });
  return plan;
}

/** The employee's latest pay-out, if all of it still lies in open periods. */
export async function planCancellation(
  context: Context,
  employeeId: string,
  reason: string,
): Promise<{ id: number; leaveId: number; points: Points }> {
  const { db } = context;
  await requireAccountKeeper(context, employeeId);
  await requireUnfrozen(context, employeeId);
  const latest =
    (await db
      .selectFrom('assignments')
      .innerJoin('bankLeaves', 'bankLeaves.assignmentId', 'assignments.id')
      .select(['assignments.id', 'qual', 'assignments.points', 'bankLeaves.id as leaveId'])
      .where((where) => where.and({ employeeId, taskType: 'B' }))
      .orderBy('assignments.id', 'desc')
      .executeTakeFirst()) ?? refuse('This employee has no pay-out to cancel', 'action');
  requireQual(context.actor, latest.qual, 'action');
  if ((await closedShares(context, latest.id)).length > 0)
    refuse('The latest pay-out is frozen, released or paid, and cannot be cancelled', 'action');
  requireReason(reason);
  return latest;
}

export async function cancelPayOut(change: Change, employeeId: string, reason: string): Promise<void> {
  const latest = await planCancellation(change, employeeId, reason);
  for (const entry of await entriesOf(change, employeeId)) {
    const { code, term, fromTerm, period, qual, leaveId, used, rate } = entry;
    if (leaveId !== latest.leaveId) continue;
    const same = { employeeId, code, term, fromTerm, period, qual, leaveId, rate };
    await post(change, { ...same, used: negated(used), reason });
  }
  await deleteRows(change.db, 'assignments', { id: latest.id });
  await repayDeficit(change, employeeId);
}
