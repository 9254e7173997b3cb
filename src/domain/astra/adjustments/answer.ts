// What the payroll office does with an adjustment.
import { findRow, findRows, insertRow, type Row, updateRows } from '#db/rows';
import {
  type Cents,
  cents,
  formatHundredths as show,
  formatMoney,
  minus,
  negated,
  sumOf,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import { upperText } from '#values/value-type';
import { type Actor, requirePerson, requireQual } from '../../access/actor.ts';
import { type Approval, takeStep } from '../../access/approval.ts';
import type { Change, Context } from '../../site/context.ts';
import { accountOf } from '../bank/ledger.ts';
import { revalueBank } from '../bank/revalue.ts';
import { PAYROLL } from '../roles.ts';
import { accountKey, type Adjustment } from './due-less-paid.ts';
import { adjustmentLabel, describeAdjustment } from './propose.ts';
import { unsignedBalances } from './roster-lines.ts';
import { openAdjustments } from './views.ts';

export const adjustmentReasonType = upperText(50);

/** Nobody submits one: it follows from a change of the facts. */
const ADJUSTMENT: Approval = {
  submitters: [],
  approvers: PAYROLL,
  actions: { submit: 'propose', reject: 'dismiss' },
};

type Settlement = Pick<Row<'adjustmentSettlements'>, 'kind' | 'amount' | 'reason'>;

function whyNotTheirs({ userId, employeeId }: Actor, adjustment: Adjustment): string | undefined {
  if (employeeId === adjustment.employeeId) return 'This is your own pay, so someone else must deal with it';
  return adjustment.state === 'proposed' && adjustment.changedBy.split(' ').includes(userId)
    ? 'You made the change behind this, so someone else must answer it'
    : undefined;
}

async function requireAdjustment(
  context: Context,
  id: number,
  state: 'proposed' | 'approved',
): Promise<Adjustment> {
  requirePerson(context.actor, PAYROLL);
  const adjustment = await findRow(context.db, 'adjustments', { id });
  if (!adjustment || adjustment.state === 'inherited')
    refuse(`There is no adjustment ${id}. A later change may have replaced it`);
  requireQual(context.actor, adjustment.qual);
  if (adjustment.state !== state)
    refuse(`Adjustment ${id} is ${state === 'proposed' ? `already ${adjustment.state}` : 'not approved'}`);
  const barred = whyNotTheirs(context.actor, adjustment);
  return barred ? refuse(barred) : adjustment;
}

const requireReason = (typed: string): string =>
  adjustmentReasonType.parse(typed) || refuse('Enter the reason', 'reason');

async function settle(change: Change, id: number, settlement: Settlement): Promise<void> {
  const { db, actor, now } = change;
  const { kind, amount, reason } = settlement;
  if (amount === 0) return;
  await insertRow(db, 'adjustmentSettlements', {
    ...settlement,
    adjustmentId: id,
    day: now.day,
    userId: actor.userId,
  });
  await db
    .updateTable('adjustments')
    .set((column) => ({ outstanding: column('outstanding', '-', amount) }))
    .where('id', '=', id)
    .execute();
  change.audit('settle', adjustmentLabel(id), `${kind} ${show(amount)}: ${reason}`);
}

/** Whichever of two amounts of one sign is nearer to zero. */
const smaller = (first: Cents, second: Cents): Cents => (Math.abs(first) < Math.abs(second) ? first : second);

/**
 * An adjustment that undoes an earlier one first cancels what never changed hands under that one: its balance, and
 * what was written off. Gives what is left to pay or recover.
 */
async function offsetEarlier(change: Change, adjustment: Adjustment): Promise<Cents> {
  const { id, employeeId, paidRate, amount } = adjustment;
  const undone = (
    await findRows(change.db, 'adjustments', { employeeId, state: 'approved', dueRate: paidRate }, 'id')
  ).filter(
    (each) => accountKey(each) === accountKey(adjustment) && Math.sign(each.amount) !== Math.sign(amount),
  );
  const balances = await unsignedBalances(change, undone);
  let left = amount;
  for (const { id: adjustmentId } of undone) {
    const forgiven = await findRows(change.db, 'adjustmentSettlements', {
      adjustmentId,
      kind: 'written off',
    });
    const ofBalance = smaller(balances.get(adjustmentId) ?? cents(0), negated(left));
    const ofForgiven = smaller(
      sumOf(forgiven, (each) => each.amount),
      minus(negated(left), ofBalance),
    );
    const offset = cents(ofBalance + ofForgiven);
    const reason = `Undone by adjustment ${id}`;
    await settle(change, adjustmentId, { kind: 'written off', amount: negated(ofForgiven), reason });
    await settle(change, adjustmentId, { kind: 'offset', amount: offset, reason });
    await settle(change, id, {
      kind: 'offset',
      amount: negated(offset),
      reason: `Undoes adjustment ${adjustmentId}`,
    });
    left = cents(left + offset);
  }
  return left;
}

async function whyNotNow(context: Context, { banked, employeeId }: Adjustment): Promise<string | undefined> {
  return banked && (await accountOf(context, employeeId)).frozen
    ? "This employee's bank is frozen. Have it unfrozen on AO.BK.AJ first"
    : undefined;
}

/** Puts it on the next open roster. As far as it concerns points that are in the bank, it is posted there at once. */
export async function approveAdjustment(change: Change, id: number): Promise<Adjustment> {
  const { db, actor, now } = change;
  const adjustment = await requireAdjustment(change, id, 'proposed');
  const barred = await whyNotNow(change, adjustment);
  if (barred) refuse(barred);
  const record = adjustmentLabel(id);
  await takeStep(change, ADJUSTMENT, 'approve', {
    record,
    detail: describeAdjustment(adjustment),
    submission: `made the change behind ${record}`,
  });
  const left = await offsetEarlier(change, adjustment);
  await updateRows(
    db,
    'adjustments',
    { id },
    { state: 'approved', answeredBy: actor.userId, answeredOn: now.day },
  );
  if (adjustment.banked) {
    const amount = await revalueBank(change, adjustment, left);
    await settle(change, id, { kind: 'banked', amount, reason: 'Posted to the bank' });
  }
  return adjustment;
}

interface Approved {
  readonly approved: readonly Adjustment[];
  /** A sentence for each proposal that this user cannot approve. */
  readonly left: readonly string[];
}

/** Approves every proposal in the user's quals that they may. */
export async function approveAll(change: Change): Promise<Approved> {
  requirePerson(change.actor, PAYROLL);
  const [approved, left]: [Adjustment[], string[]] = [[], []];
  for (const proposal of await openAdjustments(change, 'proposed')) {
    const barred = whyNotTheirs(change.actor, proposal) ?? (await whyNotNow(change, proposal));
    if (barred) left.push(`Adjustment ${proposal.id} still waits. ${barred}`);
    else approved.push(await approveAdjustment(change, proposal.id));
  }
  return { approved, left };
}

/** It is not proposed again, unless the facts change again. */
export async function dismissAdjustment(change: Change, id: number, typed: string): Promise<void> {
  const { db, actor, now } = change;
  const adjustment = await requireAdjustment(change, id, 'proposed');
  const reason = requireReason(typed);
  await takeStep(change, ADJUSTMENT, 'reject', {
    record: adjustmentLabel(id),
    detail: `${describeAdjustment(adjustment)}, ${reason}`,
  });
  const answer = { answeredBy: actor.userId, answeredOn: now.day, reason };
  await updateRows(db, 'adjustments', { id }, { ...answer, state: 'dismissed', outstanding: cents(0) });
}

/** What can be repaid or written off of an overpayment, as an amount above zero. */
export async function balanceToSettle(context: Context, id: number): Promise<Cents> {
  const adjustment = await requireAdjustment(context, id, 'approved');
  if (adjustment.amount > 0) refuse('Only an overpayment is repaid or written off');
  const balance = negated((await unsignedBalances(context, [adjustment])).get(id) ?? cents(0));
  if (balance > 0) return balance;
  return refuse(
    adjustment.outstanding ? 'A signed roster recovers all that is left' : 'Nothing of this is outstanding',
  );
}

/** Without an amount, it settles the whole balance. Gives the amount. */
export async function settleBalance(
  change: Change,
  id: number,
  given: {
    readonly kind: 'repaid' | 'written off';
    readonly amount?: Cents | undefined;
    readonly reason: string;
  },
): Promise<Cents> {
  const balance = await balanceToSettle(change, id);
  const { kind, amount = balance } = given;
  if (amount <= 0 || amount > balance)
    refuse(`Enter an amount from 0.01 to ${formatMoney(balance)}`, 'amount');
  await settle(change, id, { kind, amount: negated(amount), reason: requireReason(given.reason) });
  return amount;
}
