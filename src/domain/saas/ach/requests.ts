// What one person asks about an entry, and a second approves.
import { deleteRows, findRow, insertRow, type Row, updateRows } from '#db/rows';
import type { BankAccount } from '#db/tables/saas-ach';
import type { Address } from '#db/tables/saas-checks';
import { bankingDayAfter } from '#values/banking-day';
import { type Day, later } from '#values/day';
import { spelled } from '#values/latin';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { type ApprovalRequest, requireStep, type Step, takeStep } from '../../access/approval.ts';
import type { Change, Context } from '../../site/context.ts';
import { matchStatementLines } from '../checks/bank/statement-matching.ts';
import { requestManualCheck } from '../checks/manual.ts';
import { addressOf } from '../checks/types.ts';
import { currentChart, numberFor } from '../ledger/accounts.ts';
import { payeesOf } from '../payee.ts';
import { SAAS_APPROVAL, VIEWERS } from '../roles.ts';
import { accountOf, accountText, asCenterPayee, loadStops, whyUnusable } from './accounts.ts';
import {
  type AchEntry,
  describeEntry,
  entryRecord,
  markReturned,
  requireNoRequest,
  requireOwed,
  settleOwed,
} from './owed.ts';
import { describeCode } from './reasons.ts';
import { type Draft, sendEntries } from './send.ts';
import { sendsPrenotes } from './settings.ts';

export type AchRequest = Row<'achRequests'>;
type Asked = Pick<AchRequest, 'kind'> & Partial<Pick<AchRequest, 'account' | 'reason' | 'day'>>;

const entryNumbered = async ({ db }: Context, id: number): Promise<AchEntry> =>
  (await findRow(db, 'achEntries', { id })) ?? refuse(`There is no ACH entry ${id}`);

/** What a request would do, in words for its approver. */
export function describeRequest(entry: AchEntry, { kind, account, reason, day }: Asked): string {
  if (kind === 'resend') return `Send it again, to ${account}`;
  if (kind === 'release') return `Use the account ${accountText(entry)} again`;
  return `Record its return on ${day}: ${describeCode(reason ?? '')}`;
}

const asRequest = (entry: AchEntry, asked: Asked): ApprovalRequest => ({
  record: entryRecord(entry),
  detail: `${describeEntry(entry)}. ${describeRequest(entry, asked)}`,
});

/** The payee's account as it is today. Refuses if the entry cannot be sent again. */
export async function resendAccount(context: Context, entry: AchEntry): Promise<BankAccount> {
  const { db, actor, now } = context;
  requireRole(actor, VIEWERS);
  await requireOwed(context, entry);
  const { center, studentId } = entry;
  const stops = await loadStops(db, studentId ? [studentId] : null);
  if (studentId === null) {
    const row = await db
      .selectFrom('centers')
      .selectAll()
      .where('center', '=', center)
      .executeTakeFirstOrThrow();
    const stop = stops(asCenterPayee(row));
    if (stop) refuse(`The center's account is stopped by ${stop}. Change it on SA.UT.CN first`);
    return accountOf(asCenterPayee(row));
  }
  const account = await findRow(db, 'depositAccounts', { studentId });
  if (!account || !(await findRow(db, 'corpsStudents', { studentId, payMethod: 'DEPOSIT' })))
    refuse('The student is no longer paid by deposit. Pay by check');
  const why = whyUnusable(account, stops, { today: now.day, sendsPrenotes: context.setting(sendsPrenotes) });
  return why ? refuse(`It cannot be sent again: ${why}`) : accountOf(account);
}

async function submit(
  change: Change,
  id: number,
  ask: (entry: AchEntry) => Asked | Promise<Asked>,
): Promise<void> {
  requireStep(change.actor, SAAS_APPROVAL, 'submit');
  const entry = await entryNumbered(change, id);
  await requireNoRequest(change, entry);
  const asked = await ask(entry);
  await insertRow(change.db, 'achRequests', { ...asked, entryId: id, submittedBy: change.actor.userId });
  await takeStep(change, SAAS_APPROVAL, 'submit', asRequest(entry, asked));
}

export const requestResend = (change: Change, id: number): Promise<void> =>
  submit(change, id, async (entry) => ({
    kind: 'resend',
    account: accountText(await resendAccount(change, entry)),
  }));

/** For an account that is sound after all, such as one that was frozen for a time. */
export const requestRelease = (change: Change, id: number): Promise<void> =>
  submit(change, id, ({ stopsAccount }) =>
    stopsAccount ? { kind: 'release' } : refuse('This entry does not stop an account'),
  );

/** For a return that the bank reported on paper or on its statement, or in a way that did not match. */
export const requestReturn = (change: Change, id: number, reason: string, day: Day): Promise<void> =>
  submit(change, id, ({ state, effectiveDate }) => {
    if (state !== 'sent') refuse(`Only an entry that is sent can be returned. This one was ${state}`);
    if (day < effectiveDate) refuse(`The entry was not effective until ${effectiveDate}`, 'day');
    if (day > change.now.day) refuse('The day has not come yet', 'day');
    return { kind: 'return', reason, day };
  });

type Addressee = Address & { readonly payee: string };

/** Whom a check for the entry would be made out to. A center has no address on file. */
export async function checkAddressee(context: Context, entry: AchEntry): Promise<Partial<Addressee>> {
  requireRole(context.actor, VIEWERS);
  await requireOwed(context, entry);
  const { paymentId } = entry;
  const student = paymentId && (await payeesOf(context, [paymentId])).get(paymentId);
  if (student) return { ...addressOf(student), payee: student.name };
  const center = await findRow(context.db, 'centers', { center: entry.center });
  return center ? { payee: spelled(center.name, center.latinName) } : {};
}

/** It is a manual check, approved and printed as any other. The entry is owed until then. */
export async function requestCheck(change: Change, id: number, addressee: Addressee): Promise<void> {
  const entry = await entryNumbered(change, id);
  await requireOwed(change, entry);
  await requireNoRequest(change, entry);
  const { studentId, amount, runId } = entry;
  const memo = `In place of the ACH payment of run ${runId}`;
  const account = numberFor(await currentChart(change), 'returnedPay');
  const checkRequestId = await requestManualCheck(change, { ...addressee, studentId, amount, memo, account });
  await updateRows(change.db, 'achEntries', { id }, { checkRequestId });
}

async function release({ db }: Change, entry: AchEntry): Promise<void> {
  const { center, studentId, routingNumber, accountNumber } = entry;
  const payee = studentId ? { studentId } : { studentId, center };
  await updateRows(db, 'achEntries', { ...payee, routingNumber, accountNumber }, { stopsAccount: 0 });
}

/** The entries that are sent again go in one file, whose name this gives. */
export async function answerRequests(
  change: Change,
  ids: readonly number[],
  answer: Exclude<Step, 'submit'>,
): Promise<string | undefined> {
  const resends: { entry: AchEntry; draft: Draft }[] = [];
  for (const entryId of ids) {
    const entry = await entryNumbered(change, entryId);
    const request =
      (await findRow(change.db, 'achRequests', { entryId })) ?? refuse('No request waits on this entry');
    const { kind, reason, day, submittedBy } = request;
    await takeStep(change, SAAS_APPROVAL, answer, { ...asRequest(entry, request), submittedBy });
    await deleteRows(change.db, 'achRequests', { entryId });
    if (answer !== 'approve') continue;
    if (kind === 'release') await release(change, entry);
    else if (reason && day) {
      await markReturned(change, entry, reason, day);
      await matchStatementLines(change, day);
    } else {
      const account = await resendAccount(change, entry);
      if (accountText(account) !== request.account)
        refuse('The account has changed since this was asked for. Reject it, to be asked for again');
      resends.push({ entry, draft: { ...entry, ...account, replacesId: entryId } });
    }
  }
  if (resends.length === 0) return undefined;
  // Nothing goes again before the day on which it became owed.
  const effective = resends.reduce(
    (day, { entry }) => later(day, entry.owedFrom ?? day),
    bankingDayAfter(change.now.day, 1),
  );
  for (const { entry } of resends) await settleOwed(change, entry, 'sent again', effective);
  const drafts = resends.map(({ draft }) => draft);
  return (await sendEntries(change, drafts, effective)).name;
}
