// Requests for checks that no payroll pays.
import { findRow, insertRow } from '#db/rows';
import type { CheckFace } from '#db/tables/saas-checks';
import { yearOf } from '#values/day';
import { formatMoney } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { type ApprovalRequest, requireStep, type Step, takeStep } from '../../access/approval.ts';
import type { Change, Context } from '../../site/context.ts';
import { type Account, accountIn, accountToCharge, currentChart } from '../ledger/accounts.ts';
import { SAAS_APPROVAL, VIEWERS } from '../roles.ts';
import { filedYearWarnings } from '../w2/filed-years.ts';
import { requirePrintable } from './batches/latin-spelling.ts';
import { figureManualWages, type ManualWages, netOf } from './manual-wages.ts';
import { addRequest } from './register/requests.ts';
import { approveRequest, dropRequest } from './register/store.ts';
import type { CheckRequest } from './types.ts';

/** Pending, or approved and not yet printed. */
export function manualRequests({ db, actor }: Context): Promise<CheckRequest[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('checkRequests')
    .selectAll()
    .where('stage', 'in', ['pending', 'approved'])
    .where('kind', '=', 'manual')
    .orderBy('id')
    .execute();
}

const asRequest = (id: number, { amount, payee }: CheckFace, reason = ''): ApprovalRequest => ({
  record: `manual check request ${id}`,
  detail: `${formatMoney(amount)} to ${payee} ${reason}`.trim(),
});

/** What a manual check is charged to. */
export interface Charge {
  readonly studentId: string | null;
  /** Its number. When left out, the account for manual checks. */
  readonly account?: string | null;
  readonly isWages?: boolean;
}

export async function accountOfCharge(
  context: Context,
  { studentId, account, isWages }: Charge,
): Promise<Account> {
  if (isWages && !studentId) refuse('Wages need a student. Enter the SSN or Student ID', 'studentId');
  if (account?.endsWith('XXX') && !studentId)
    refuse('That account is kept by center, so it needs a student', 'studentId');
  return account ? accountToCharge(context, account) : 'manualChecks';
}

/** For wages, `amount` is the gross and the check is for what taxes leave. */
export async function requestManualCheck(change: Change, asked: CheckFace & Charge): Promise<number> {
  const { db, actor, now } = change;
  const { studentId, amount, isWages } = asked;
  requireStep(actor, SAAS_APPROVAL, 'submit');
  requirePrintable(asked);
  const account = await accountOfCharge(change, asked);
  const wages = isWages && studentId ? await figureManualWages(change, studentId, amount, now.day) : null;
  const face = { ...asked, amount: wages ? netOf(wages) : amount };
  if (face.amount <= 0) refuse('Taxes would leave nothing. Check the amount', 'amount');
  const id = await addRequest(change, 'manual', null, face, account);
  if (wages) await insertRow(db, 'manualWages', { ...wages, requestId: id });
  const charge = await describeCharge(change, { id, studentId, account });
  await takeStep(change, SAAS_APPROVAL, 'submit', asRequest(id, face, `(${charge.join('. ')})`));
  return id;
}

export const describeWages = ({ wages, fit, soc, med }: ManualWages): string =>
  `Wages ${formatMoney(wages)} less FIT ${formatMoney(fit)}, SOC ${formatMoney(soc)}, MED ${formatMoney(med)}`;

/** Two lines for an approver: whose it is and where it is charged, and whether it is wages. */
export async function describeCharge(
  context: Context,
  { id, studentId, account }: Pick<CheckRequest, 'id' | 'studentId' | 'account'>,
): Promise<string[]> {
  const { number, name } = accountIn(await currentChart(context), (account ?? 'manualChecks') as Account);
  const wages = await findRow(context.db, 'manualWages', { requestId: id });
  return [
    `${studentId ? `Student ${studentId}` : 'No student'}, account ${number} ${name}`,
    wages ? describeWages(wages) : 'Not wages',
  ];
}

/** For its approver: a line if it is wages and this year is already filed. A check is never dated back. */
export async function filedYearOfRequest(context: Context, { id }: CheckRequest): Promise<string[]> {
  const wages = await findRow(context.db, 'manualWages', { requestId: id });
  return filedYearWarnings(context, wages ? [yearOf(context.now.day)] : []);
}

/** An approver may also reject a request that is approved and not yet printed. Its submitter may withdraw it. */
export async function answerManualRequest(
  change: Change,
  id: number,
  answer: Exclude<Step, 'submit'>,
  reason = '',
): Promise<void> {
  const request =
    (await manualRequests(change)).find((each) => each.id === id) ??
    refuse('This request is no longer waiting: it was printed, rejected or withdrawn');
  const { submittedBy } = request;
  await takeStep(change, SAAS_APPROVAL, answer, { ...asRequest(id, request, reason), submittedBy });
  if (answer === 'approve' && request.stage === 'approved')
    refuse(`${request.approvedBy} has already approved it`);
  await (answer === 'approve' ? approveRequest : dropRequest)(change, request);
}
