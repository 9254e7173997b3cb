import { inBatches, insertRows } from '#db/statements';
import { cents, negated } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type Actor, requireRole } from '../../access/actor.ts';
import {
  type Approval,
  type ApprovalRequest,
  requireSecondPerson,
  requireStep,
  takeStep,
} from '../../access/approval.ts';
import type { Change, Site } from '../../site/context.ts';
import { sendRun } from '../ach/send.ts';
import { reviewPrepayments } from '../items/outstanding.ts';
import { markPastChanged } from '../records/corps-students.ts';
import { APPROVERS, SAAS_APPROVAL } from '../roles.ts';
import { storeRunWages } from '../wages/paid.ts';
import { noteLateRun } from '../w2/changes.ts';
import { isPastPayDate, requirePayable } from './pay-date.ts';
import {
  AS_SCHEDULED,
  currentOf,
  describeRun,
  discardFigures,
  lastFinalized,
  requireStaged,
  type Run,
  runRecord,
  runsToChange,
  studentsOfRun,
  updateRun,
} from './runs.ts';

const PAYROLL: Approval = { ...SAAS_APPROVAL, actions: { submit: 'verify', approve: 'finalize' } };

const asRequest = (run: Run): ApprovalRequest => ({
  record: runRecord(run),
  detail: describeRun(run),
  submittedBy: run.verifiedBy,
  submission: `verified run ${run.id}`,
  ownRefusal: `You verified run ${run.id}, so another admin must finalize it`,
});

async function requireUpToDate(change: Change): Promise<Run> {
  const run = requireStaged(await runsToChange(change));
  if (run.outdated) refuse(`A correction has touched run ${run.id} since it was figured. Recalculate it`);
  return run;
}

export async function verifyRun(change: Change): Promise<Run> {
  requireStep(change.actor, PAYROLL, 'submit');
  const run = await requireUpToDate(change);
  if (run.status === 'verified')
    refuse(`Run ${run.id} has been verified by ${run.verifiedBy ?? ''}. Another admin finalizes it`);
  await takeStep(change, PAYROLL, 'submit', asRequest(run));
  return updateRun(change, run.id, {
    status: 'verified',
    verifiedBy: change.actor.userId,
    verifiedDate: change.now.day,
  });
}

/** A negative net was paid as zero, and what an allottee was prepaid comes out of the student's pay. */
async function postDebts({ db, now }: Change, run: Run): Promise<void> {
  const isAllotment = run.type === 'allotment';
  const payments = db
    .selectFrom('payments')
    .select(['payments.id as paymentId', 'studentId'])
    .where('runId', '=', run.id)
    .orderBy('studentId')
    .orderBy('paymentId');
  const prepayments = payments.innerJoin('payLines', 'paymentId', 'payments.id').select(['code', 'amount']);
  const negativeNets = payments.select('net').where('net', '<', cents(0));
  const debts = isAllotment
    ? await prepayments.orderBy('line').execute()
    : (await negativeNets.execute()).map((each) => ({ ...each, code: 'NCVR', amount: negated(each.net) }));
  const items = debts.map(({ paymentId, studentId, code, amount }) => ({
    studentId,
    source: isAllotment ? ('allotment' as const) : ('net' as const),
    code,
    treatment: code === 'GPAL' ? ('equal' as const) : ('debt' as const),
    date: isAllotment ? run.periodBegin : run.periodEnd,
    amount,
    reportedAmount: amount,
    paymentId,
    recordedDate: now.day,
  }));
  await insertRows(db, 'payItems', items);
}

/** The one commit that makes a run's payments count, and stores its EFT file. */
export async function finalizeRun(change: Change): Promise<Run> {
  const { db, actor, now } = change;
  requireStep(actor, PAYROLL, 'approve');
  const run = await requireUpToDate(change);
  if (run.status !== 'verified') refuse(`Run ${run.id} is waiting for verification. Verify it first`);
  requireSecondPerson(actor, asRequest(run));
  requirePayable(change, run);

  const eftFileId = await sendRun(change, run);
  const sequence = ((await lastFinalized(db))?.sequence ?? 0) + 1;
  const signed = { finalizedBy: actor.userId, finalizedDate: now.day };
  const finalized = await updateRun(change, run.id, { status: 'finalized', ...signed, sequence, eftFileId });
  await postDebts(change, run);
  await storeRunWages(db, run.id);
  await noteLateRun(change, run);
  if (run.type !== 'regular') {
    const paid = await studentsOfRun(db, run);
    // Wages paid outside a Regular run put its running totals out of date.
    if (run.type !== 'allotment') await markPastChanged(change, paid);
    else for (const ids of inBatches(paid)) await reviewPrepayments(change, ids);
  }
  const late = isPastPayDate(run, now.day) ? `, after its pay date ${run.effectiveDate}` : '';
  await takeStep(change, PAYROLL, 'approve', { ...asRequest(run), detail: describeRun(run) + late });
  return finalized;
}

/** The current run is Scheduled again after one commit; its rows are then cleared away. */
export async function abortRun(site: Site, actor: Actor, id?: number): Promise<Run> {
  requireRole(actor, APPROVERS);
  const run = await site.change(actor, async (change) => {
    const current = currentOf(await runsToChange(change));
    if (!current || (id !== undefined && current.id !== id))
      refuse('Payroll is not running, so there is nothing to abort');
    await updateRun(change, current.id, AS_SCHEDULED);
    change.audit('abort', runRecord(current), describeRun(current));
    return { ...current, ...AS_SCHEDULED };
  });
  await discardFigures(site, actor, run.id);
  return run;
}
