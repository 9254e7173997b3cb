// Escheating or cancelling unclaimed pay takes two people. Each step gives the message to show.
import { deleteRows, insertRow, updateRows } from '#db/rows';
import type { UnclaimedKey } from '#db/tables/saas-ledger';
import { formatMoney } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { type ApprovalRequest, requireStep, type Step, takeStep } from '../../access/approval.ts';
import type { Change, Context } from '../../site/context.ts';
import { type AchEntry, requireNoRequest, requireOwed, settleOwed as settleEntry } from '../ach/owed.ts';
import { checkNumbered, moveCheck } from '../checks/register/store.ts';
import { postJournal } from '../ledger/events.ts';
import { type DateRange, within } from '../queries.ts';
import { SAAS_APPROVAL, VIEWERS } from '../roles.ts';
import { escheatFrom, hasAddress, requireUnclaimed, type Unclaimed, type UnclaimedRequest } from './items.ts';

type Action = UnclaimedRequest['action'];

export const OUTCOMES = {
  escheat: { done: 'escheated', account: 'escheatedPay' },
  cancel: { done: 'cancelled', account: 'cancelledPay' },
} as const;

const asRequest = (item: Unclaimed, action: Action, reason: string): ApprovalRequest => ({
  record: `unclaimed pay ${item.reference}`,
  detail: `${action} ${formatMoney(item.amount)} owed to ${item.payee}: ${reason}`,
  submittedBy: item.request?.submittedBy,
});

const entryOf = ({ db }: Context, { itemId }: UnclaimedKey): Promise<AchEntry> =>
  db.selectFrom('achEntries').selectAll().where('id', '=', itemId).executeTakeFirstOrThrow();

/** Checked at the request and again at its approval. */
async function requireSettleable(context: Context, item: Unclaimed, action: Action): Promise<void> {
  const { now } = context;
  if (item.kind === 'check') {
    if ((await checkNumbered(context, item.itemId)).frozenBy !== undefined)
      refuse('The bank says that it paid this. Resolve the exception on SA.RC.EX first');
  } else {
    if (!item.studentId) refuse("A center's credit holds its students' cash. Send it again on SA.RC.AC");
    const entry = await entryOf(context, item);
    await requireOwed(context, entry);
    await requireNoRequest(context, entry);
  }
  if (action === 'cancel') return;
  if (hasAddress(item) && !item.letterDay) refuse('The payee has had no letter. L prints it');
  const from = escheatFrom(context, item, item.letterDay);
  if (now.day < from) refuse(`The payee may claim it until ${from}, so it cannot be escheated yet`);
}

export async function requestSettlement(
  change: Change,
  key: UnclaimedKey,
  action: Action,
  reason: string,
): Promise<string> {
  const { db, actor } = change;
  requireStep(actor, SAAS_APPROVAL, 'submit');
  const item = await requireUnclaimed(change, key);
  if (item.request) refuse(`${item.request.submittedBy} has already asked to ${item.request.action} it`);
  await requireSettleable(change, item, action);
  await takeStep(change, SAAS_APPROVAL, 'submit', asRequest(item, action, reason));
  const { kind, itemId, reference, payee, studentId, payDate, amount, address } = item;
  const owed = { kind, itemId, reference, payee, studentId, payDate, amount, state: address.state };
  await insertRow(db, 'unclaimedRequests', { ...owed, action, reason, submittedBy: actor.userId });
  return `The request to ${action} is pending. Someone else must approve it`;
}

/** A check's amount left the bank account in the books when it was issued, and a returned credit's is in Returned Pay. */
async function settleOwed(
  change: Change,
  item: Unclaimed,
  { action, reason }: UnclaimedRequest,
): Promise<void> {
  const { now } = change;
  const { kind, itemId, reference, amount, studentId, payee } = item;
  const { done, account } = OUTCOMES[action];
  if (kind === 'check') await moveCheck(change, action, await checkNumbered(change, itemId), { reason });
  else await settleEntry(change, await entryOf(change, item), done, now.day);
  const sides = { debit: kind === 'check' ? 'bank' : 'returnedPay', credit: account } as const;
  await postJournal(change, [
    { kind: action, reference, day: now.day, ...sides, amount, studentId, memo: payee },
  ]);
}

export async function answerSettlement(
  change: Change,
  { kind, itemId }: UnclaimedKey,
  answer: Exclude<Step, 'submit'>,
): Promise<string> {
  const { db, actor, now } = change;
  const key = { kind, itemId };
  const item = await requireUnclaimed(change, key);
  const request = item.request ?? refuse('No request waits on this pay');
  await takeStep(change, SAAS_APPROVAL, answer, asRequest(item, request.action, request.reason));
  if (answer !== 'approve') {
    await deleteRows(db, 'unclaimedRequests', key);
    return 'The request is removed, and the pay is still owed';
  }
  await requireSettleable(change, item, request.action);
  await updateRows(db, 'unclaimedRequests', key, { approvedBy: actor.userId, approvedDay: now.day });
  await settleOwed(change, item, request);
  return `${formatMoney(item.amount)} is ${OUTCOMES[request.action].done}`;
}

/** What was escheated or cancelled on these days, by state. */
export function settledPay({ db, actor }: Context, range: DateRange): Promise<UnclaimedRequest[]> {
  requireRole(actor, VIEWERS);
  const settled = db.selectFrom('unclaimedRequests').selectAll().where(within('approvedDay', range));
  return settled.orderBy('state').orderBy('approvedDay').orderBy('reference').execute();
}
