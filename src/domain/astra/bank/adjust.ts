import { type Cents, formatHundredths as show, negated, type Points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import type { Change, Context } from '../../site/context.ts';
import { currentTerm } from '../records/calendar.ts';
import { requireAccountKeeper, requireUnfrozen } from './account.ts';
import { requireRoomInBank } from './balance.ts';
import { repayDeficit } from './leaves.ts';
import { CODES, entriesOf, holdingOf, post } from './ledger.ts';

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

export function requireReason(reason: string): void {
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
