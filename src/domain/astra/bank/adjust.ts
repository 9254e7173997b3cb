import { flag } from '#db/columns';
import { type Cents, formatHundredths as show, negated, type Points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { currentTerm } from '../records/calendar.ts';
import { requireRoomInBank } from './balance.ts';
import { repayDeficit } from './leaves.ts';
import {
  accountOf,
  type AccountState,
  CODES,
  entriesOf,
  holdingOf,
  post,
  requireUnfrozen,
} from './ledger.ts';
import { requireAccountKeeper } from './opening.ts';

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

/** A frozen account takes no new designation, leave, adjustment or pay-out. What is scheduled is still posted. */
export async function setAccount(change: Change, employeeId: string, wanted: AccountState): Promise<Outcome> {
  await requireAccountKeeper(change, employeeId);
  const { frozen, auditDate } = wanted;
  if (auditDate && auditDate > change.now.day) refuse('The audit date cannot be after today', 'auditDate');
  const stored = await accountOf(change, employeeId);
  if (stored.frozen === frozen && stored.auditDate === auditDate) return 'unchanged';
  const values = { frozen: flag(frozen), auditDate };
  await change.db
    .insertInto('bankAccounts')
    .values({ employeeId, ...values })
    .onConflict((conflict) => conflict.column('employeeId').doUpdateSet(values))
    .execute();
  const record = `bank ${employeeId}`;
  if (stored.frozen !== frozen) change.audit(frozen ? 'freeze' : 'unfreeze', record);
  if (stored.auditDate !== auditDate)
    change.audit('change', record, `audit date ${stored.auditDate ?? '(none)'} -> ${auditDate ?? '(none)'}`);
  return 'changed';
}
