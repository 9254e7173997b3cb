import type { Selectable } from 'kysely';
import { insertRows } from '#db/statements';
import type { SaasPayTables } from '#db/tables/saas-pay';
import type { Day } from '#values/day';
import { type Cents, formatMoney, plus } from '#values/hundredths';
import { momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import {
  type Approval,
  type ApprovalRequest,
  requireSecondPerson,
  requireStep,
  takeStep,
} from '../../access/approval.ts';
import type { Change, Context } from '../../site/context.ts';
import { siteTimeZone } from '../../site/settings.ts';
import { CORRECTABLE_CODES } from '../codes.ts';
import type { Enrollment } from '../pay/history.ts';
import { idsOf, paymentIdsOf } from '../queries.ts';
import { SAAS_APPROVAL, VIEWERS } from '../roles.ts';
import { currentOf, runRecord, runsToChange, updateRun } from '../runs/runs.ts';
import { studentRecord } from '../types.ts';
import { filedYearWarnings } from '../w2/filed-years.ts';
import { noteW2Changes } from '../w2/changes.ts';
import { advancesOf, backoutsForAdvances, type CorrectionLine, postCorrection, totalOf } from './advances.ts';
import { backOut, unreversedPayments } from './backout.ts';
import { enrollmentInError, eraseEnrollment } from './enrollment-in-error.ts';
import { returnedPayToBackOut } from './returned-pay.ts';

type Stored = Selectable<SaasPayTables['corrections']>;

export interface Correction extends Stored {
  readonly lastName: string;
  readonly firstName: string;
  readonly submittedDate: Day;
  readonly lines: readonly CorrectionLine[];
  readonly paymentIds: readonly number[];
}

/** Oldest first. */
export async function pendingCorrections(
  { db, actor, setting }: Context,
  kind?: Stored['kind'],
): Promise<Correction[]> {
  requireRole(actor, VIEWERS);
  const pending = await db
    .selectFrom('corrections')
    .innerJoin('corpsStudents', 'corpsStudents.studentId', 'corrections.studentId')
    .selectAll('corrections')
    .select(['lastName', 'firstName'])
    .where('status', '=', 'pending')
    .orderBy('id')
    .execute();
  const ids = idsOf(pending);
  const lines = await db
    .selectFrom('correctionLines')
    .selectAll()
    .where('correctionId', 'in', ids)
    .orderBy('code')
    .execute();
  const payments = await db
    .selectFrom('correctionPayments')
    .selectAll()
    .where('correctionId', 'in', ids)
    .orderBy('paymentId')
    .execute();
  return pending
    .filter((each) => each.kind === (kind ?? each.kind))
    .map((each) => ({
      ...each,
      submittedDate: momentAt(each.submittedEpochMilliseconds, setting(siteTimeZone)).day,
      lines: lines.filter((line) => line.correctionId === each.id),
      paymentIds: paymentIdsOf(payments.filter((payment) => payment.correctionId === each.id)),
    }));
}

type CorrectionReason = Pick<Correction, 'studentId' | 'ticket' | 'reason'>;

interface AdvanceCorrection extends CorrectionReason {
  /** The type that the center got wrong, and its right total. */
  readonly incorrect: { readonly code: string; readonly amount: Cents } | null;
  /** The type that it should have entered, and the amount to add to it. */
  readonly correct: { readonly code: string; readonly amount: Cents } | null;
}

/** The same key rejects someone else's correction and withdraws one's own. Both are stored and audited as rejected. */
const CORRECTION: Approval = { ...SAAS_APPROVAL, actions: { withdraw: 'reject' } };

const describeLine = ({ code, amount, correctedAmount }: CorrectionLine): string =>
  `${code} ${formatMoney(amount)} -> ${formatMoney(correctedAmount)}`;

type Submitted = Pick<Correction, 'id' | 'kind' | 'studentId' | 'lines' | 'submittedBy'>;

const WITHOUT_LINES = { advance: 'backout of returned pay', enrollment: 'enrollment in error' };

const asRequest = ({ id, kind, studentId, lines, submittedBy }: Submitted): ApprovalRequest => ({
  record: studentRecord(studentId, 'correction'),
  detail: `${id}: ${lines.map(describeLine).join(', ') || WITHOUT_LINES[kind]}`,
  submittedBy,
  submission: `submitted correction ${id}`,
  ownRefusal: `You submitted correction ${id}, so another admin must approve it`,
});

function addPayments({ db }: Change, correctionId: number, paymentIds: readonly number[]): Promise<void> {
  const rows = paymentIds.map((paymentId) => ({ correctionId, paymentId }));
  return insertRows(db, 'correctionPayments', rows);
}

async function submit(
  change: Change,
  kind: Stored['kind'],
  { studentId, ticket, reason }: CorrectionReason,
  enrollment: Enrollment,
  lines: readonly CorrectionLine[],
  paymentIds: readonly number[],
): Promise<number> {
  const { db, actor, now } = change;
  const waiting = await db
    .selectFrom('corrections')
    .select('id')
    .where('studentId', '=', studentId)
    .where('status', '=', 'pending')
    .executeTakeFirst();
  if (waiting) refuse(`Correction ${waiting.id} for this student waits for approval. Have it decided first`);
  const { id } = await db
    .insertInto('corrections')
    .values({
      kind,
      studentId,
      enrollmentId: enrollment.id,
      ticket,
      reason,
      status: 'pending',
      submittedBy: actor.userId,
      submittedEpochMilliseconds: now.epochMilliseconds,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  const rows = lines.map((line) => ({ correctionId: id, ...line }));
  await insertRows(db, 'correctionLines', rows);
  await addPayments(change, id, paymentIds);
  const request = asRequest({ id, kind, studentId, lines, submittedBy: actor.userId });
  await takeStep(change, CORRECTION, 'submit', request);
  return id;
}

/** Gives the correction's number. */
export async function submitAdvanceCorrection(change: Change, request: AdvanceCorrection): Promise<number> {
  requireStep(change.actor, CORRECTION, 'submit');
  const { incorrect, correct } = request;
  const advances = await advancesOf(change, request.studentId);
  if (incorrect && incorrect.code === correct?.code)
    refuse('The two types are the same. Fill in only one', 'correctType');
  const lines = [
    incorrect && { code: incorrect.code, correctedAmount: incorrect.amount },
    correct && { code: correct.code, correctedAmount: plus(totalOf(advances, correct.code), correct.amount) },
  ]
    .flatMap((line) => (line ? [{ ...line, amount: totalOf(advances, line.code) }] : []))
    .filter((line) => line.amount !== line.correctedAmount);
  if (lines.length === 0) refuse('That changes no amount', 'incorrectType');
  const fixed = lines.find((line) => !CORRECTABLE_CODES.some((code) => code === line.code));
  if (fixed) refuse(`${fixed.code} is figured by the payroll, and cannot be corrected`, 'incorrectType');
  return submit(
    change,
    'advance',
    request,
    advances.enrollment,
    lines,
    await backoutsForAdvances(change, advances),
  );
}

export async function submitEnrollmentInError(change: Change, request: CorrectionReason): Promise<number> {
  requireStep(change.actor, CORRECTION, 'submit');
  const { enrollment, payments } = await enrollmentInError(change, request.studentId);
  return submit(change, 'enrollment', request, enrollment, [], idsOf(payments));
}

/**
 * A backout is stored as a data correction that changes no advance. The next run pays any part that was earned after
 * all.
 */
export async function submitBackout(change: Change, request: CorrectionReason): Promise<number> {
  requireStep(change.actor, CORRECTION, 'submit');
  const { enrollment } = await advancesOf(change, request.studentId);
  const payments = await returnedPayToBackOut(change, request.studentId);
  return submit(change, 'advance', request, enrollment, [], idsOf(payments));
}

async function decide(change: Change, id: number, status: 'approved' | 'rejected'): Promise<Correction> {
  const { actor, now } = change;
  const correction =
    (await pendingCorrections(change)).find((each) => each.id === id) ??
    refuse(`Correction ${id} is no longer pending`);
  const request = asRequest(correction);
  // A submitter who is no approver is told that it is their own, rather than which role they lack.
  if (status === 'approved') requireSecondPerson(actor, request);
  const removal = correction.submittedBy === actor.userId ? 'withdraw' : 'reject';
  await takeStep(change, CORRECTION, status === 'approved' ? 'approve' : removal, request);
  await change.db
    .updateTable('corrections')
    .set({
      status,
      decidedBy: actor.userId,
      decidedEpochMilliseconds: now.epochMilliseconds,
      decidedDate: now.day,
    })
    .where('id', '=', id)
    .execute();
  return correction;
}

/** Its submitter may also withdraw it this way. */
export async function rejectCorrection(change: Change, id: number): Promise<void> {
  await decide(change, id, 'rejected');
}

/** Gives the number of the staged run that must now be recalculated, if the student is in one. */
async function withdrawVerification(change: Change, studentId: string): Promise<number | undefined> {
  const run = currentOf(await runsToChange(change));
  if (!run) return undefined;
  if (run.status === 'running') refuse(`Run ${run.id} is running. Approve this when it has finished`);
  const staged = await change.db
    .selectFrom('payments')
    .select('id')
    .where('runId', '=', run.id)
    .where('studentId', '=', studentId)
    .executeTakeFirst();
  if (!staged) return undefined;
  await updateRun(change, run.id, { status: 'waiting', verifiedBy: null, outdated: 1 });
  change.audit('change', runRecord(run), `to be recalculated, after a correction of student ${studentId}`);
  return run.id;
}

/** For its approver: a line for each filed year whose pay it would back out. */
export async function filedYearsOfCorrection(context: Context, correction: Correction): Promise<string[]> {
  const { kind, studentId, paymentIds } = correction;
  const years = (await unreversedPayments(context, studentId))
    .filter(({ id }) => kind === 'enrollment' || paymentIds.includes(id))
    .map(({ taxYear }) => taxYear);
  return filedYearWarnings(context, years);
}

/** Checks everything again, since pay and checks may have moved on. Gives a run that must now be recalculated. */
export async function approveCorrection(change: Change, id: number): Promise<number | undefined> {
  const correction = await decide(change, id, 'approved');
  const { studentId, lines } = correction;
  const outdatedRun = await withdrawVerification(change, studentId);
  if (correction.kind === 'enrollment') {
    // Pay that went out while the request waited is backed out with the rest.
    const { enrollment, payments } = await enrollmentInError(change, studentId);
    const since = payments.filter((payment) => !correction.paymentIds.includes(payment.id));
    await addPayments(change, id, idsOf(since));
    for (const payment of payments) await backOut(change, payment.id, correction);
    await eraseEnrollment(change, enrollment);
    await noteW2Changes(change, [studentId]);
    return outdatedRun;
  }
  const advances = await advancesOf(change, studentId);
  const paymentIds =
    lines.length > 0
      ? await backoutsForAdvances(change, advances)
      : idsOf(await returnedPayToBackOut(change, studentId));
  const same =
    advances.enrollment.id === correction.enrollmentId && paymentIds.join() === correction.paymentIds.join();
  if (!same || lines.some((line) => line.amount !== totalOf(advances, line.code))) {
    refuse("The student's pay has changed since this was submitted. Reject it, and submit again");
  }
  for (const paymentId of paymentIds) await backOut(change, paymentId, correction);
  await postCorrection(change, id, advances.enrollment, lines);
  if (paymentIds.length > 0) await noteW2Changes(change, [studentId]);
  return outdatedRun;
}
