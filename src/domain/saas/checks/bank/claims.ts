// What the bank owes the account: a payment that was rejected, or what it paid on a check above the check's amount.
// The error is the bank's, so the books do not change unless the claim is written off.
import { sql } from 'kysely';
import { findRows, insertNumbered, type Row } from '#db/rows';
import { type Day, LAST_DAY, later } from '#values/day';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, cents, formatMoney, minus, negated } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requirePerson, requireRole } from '../../../access/actor.ts';
import type { Change, Context } from '../../../site/context.ts';
import { postJournal } from '../../ledger/events.ts';
import { firstOpenDay, requireOpenDay } from '../../month/closed-days.ts';
import { idsOf, loadInBatches } from '../../queries.ts';
import { ADMINS, APPROVERS, VIEWERS } from '../../roles.ts';
import { summedBy, totalAmount } from '../../types.ts';
import { matchStatementLines } from './statement-matching.ts';

export interface Claim {
  /** Of the bank's payment. */
  readonly id: number;
  readonly bankNumber: string;
  readonly day: Day;
  readonly cause: string;
  readonly claimed: Cents;
  /** What is not yet settled. Below zero, the bank took too little. */
  readonly amount: Cents;
}

type Settlement = Pick<Row<'claimSettlements'>, 'how' | 'day' | 'amount' | 'reason'>;
type Payment = Pick<Row<'bankItems'>, 'id' | 'bankNumber'>;

/** Spelled exactly as the partial index's condition is, so that the index is used. */
export const IS_UNCLEARED = sql<boolean>`"state" <> 'cleared'`;

/** Those that were open at the end of `day`, the oldest first. */
export async function openClaims({ db, actor }: Context, day: Day = LAST_DAY): Promise<Claim[]> {
  requireRole(actor, VIEWERS);
  const items = db.selectFrom('bankItems').select(['bankItems.id', 'bankNumber', 'day', 'bankItems.amount']);
  const rejected = await items.where(IS_UNCLEARED).where('state', '=', 'rejected').execute();
  const accepted = db
    .selectFrom('bankExceptions')
    .select('itemId')
    .where('kind', '=', 'Dollar/Amount')
    .where('resolution', '=', 'reconciled');
  const misread = await items
    .innerJoin('checks', 'checks.number', 'bankItems.number')
    .select('checks.amount as written')
    .where('bankItems.id', 'in', accepted)
    .where('bankItems.state', '=', 'cleared')
    .execute();
  const claims = [
    ...rejected.map((item) => ({ ...item, claimed: item.amount, cause: 'Payment rejected' })),
    ...misread.map(({ written, ...item }) => ({
      ...item,
      claimed: minus(item.amount, written),
      cause: `${formatMoney(written)} paid as ${formatMoney(item.amount)}`,
    })),
  ];
  const settlements = await db.selectFrom('claimSettlements').selectAll().where('day', '<=', day).execute();
  const settledOf = groupBy(settlements, ({ itemId }) => itemId);
  // The bank has since reversed these payments. On a day before that, their settlements still stand.
  const standing = new Set(idsOf(claims));
  const reversed = await loadInBatches(
    [...settledOf.keys()].filter((id) => !standing.has(id)),
    (ids) => items.where('id', 'in', ids).execute(),
  );
  const open = [
    ...claims,
    ...reversed.map((item) => ({ ...item, claimed: cents(0), cause: 'Reversed later' })),
  ]
    .map((claim) => ({ ...claim, amount: minus(claim.claimed, totalAmount(settledOf.get(claim.id) ?? [])) }))
    .filter((claim) => claim.day <= day && claim.amount !== 0);
  return sortedBy(open, (claim) => [claim.day, claim.bankNumber, String(claim.id)]);
}

async function addSettlement(change: Change, item: Payment, settlement: Settlement): Promise<void> {
  const { how, day, amount, reason } = settlement;
  const row = { itemId: item.id, how, day, amount, reason, userId: change.actor.userId };
  const id = await insertNumbered(change.db, 'claimSettlements', row);
  const memo = `Check ${item.bankNumber}: ${reason}`;
  change.audit(how, `claim ${item.id}`, `${formatMoney(amount)}. ${memo}`);
  if (how === 'write-off')
    await postJournal(change, [
      { kind: 'claim', reference: String(id), day, debit: 'bankLosses', credit: 'bank', amount, memo },
    ]);
}

/** All of a claim or a part. A refund's day is the bank's. Gives the message to show. */
export async function settleClaim(change: Change, id: number, settlement: Settlement): Promise<string> {
  const { how, day, amount } = settlement;
  requirePerson(change.actor, how === 'write-off' ? APPROVERS : ADMINS);
  const claim = (await openClaims(change)).find((each) => each.id === id) ?? refuse('This claim is settled');
  if (amount / claim.amount <= 0 || amount / claim.amount > 1)
    refuse(`Enter ${formatMoney(claim.amount)}, or a part of it`, 'amount');
  if (day < claim.day) refuse(`The bank paid it on ${claim.day}. Enter that date or a later one`, 'day');
  await requireOpenDay(change, day);
  await addSettlement(change, claim, settlement);
  await matchStatementLines(change, day);
  const left = minus(claim.amount, amount);
  return left === 0 ? 'The claim is settled' : `${formatMoney(left)} of the claim is still open`;
}

/** A payment that is reversed or renumbered leaves no claim, so what was settled of one no longer stands. */
export async function undoSettlements(change: Change, item: Payment, bankDay: Day): Promise<void> {
  const settlements = await findRows(change.db, 'claimSettlements', { itemId: item.id }, 'id');
  for (const { how, amount } of summedBy(settlements, (each) => each.how)) {
    const day = later(bankDay, (await firstOpenDay(change)) ?? bankDay);
    await addSettlement(change, item, { how, day, amount: negated(amount), reason: 'No longer claimed' });
  }
}
