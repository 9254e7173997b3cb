// A backout reverses a finalized payment.
import { insertRows } from '#db/statements';
import type { Tables } from '#db/tables';
import type { RunType } from '#db/tables/saas-pay';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { cents, type Cents, negated } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { depositToCancel, settleOwed } from '../ach/owed.ts';
import {
  checkNumbered,
  checksOfPayments,
  type RegisterCheck,
  dropRequest,
  moveCheck,
} from '../checks/register/store.ts';
import { statusAfter } from '../checks/register/moves.ts';
import { checkNumberText } from '../checks/types.ts';
import { type DateRange, highestId, isWithin, loadInBatches, paymentIdsOf } from '../queries.ts';
import { markPastChanged } from '../records/corps-students.ts';
import { VIEWERS } from '../roles.ts';
import { corpsName, maskedSsn, totalAmount } from '../types.ts';

/** Refuses while the payment's check could still be cashed. Undefined if no check has been printed. */
export async function checkToVoid(context: Context, paymentId: number): Promise<RegisterCheck | undefined> {
  const latest = (await checksOfPayments(context, [paymentId])).get(paymentId);
  if (!latest) return undefined;
  const check = await checkNumbered(context, latest.number);
  const named = `Check ${checkNumberText(check.number)} is ${check.status}`;
  if (check.status === 'Reconciled') refuse(`${named}: pay that was cashed cannot be backed out`);
  if (check.status === 'Reissued') refuse(`${named}. Remove it from the queue on SA.RI first`);
  if (!['Stopped', 'Returned', 'Reissue Pending'].includes(check.status))
    refuse(`${named}. It must be Stopped or Returned first`);
  statusAfter('backOut', check, context.actor);
  return check;
}

export type FinalPayment = Tables['finalPayments'];

/** A student's payments that have not been backed out, oldest first. */
export async function unreversedPayments({ db, actor }: Context, studentId: string): Promise<FinalPayment[]> {
  requireRole(actor, VIEWERS);
  const payments = await db
    .selectFrom('finalPayments')
    .selectAll()
    .where('studentId', '=', studentId)
    .orderBy('id')
    .execute();
  const reversed = new Set(payments.map((payment) => payment.reversesId));
  return payments.filter(({ id, reversesId }) => reversesId === null && !reversed.has(id));
}

/**
 * Adds the payment again with every amount negated, in its own run and so in its own tax year. What it paid is then
 * due again, what it collected is owed again, and the debts that it gave rise to are gone.
 */
export async function backOut(
  change: Change,
  paymentId: number,
  correction: { id: number; ticket: string },
): Promise<void> {
  const { db } = change;
  const payment = await db
    .selectFrom('payments')
    .selectAll()
    .where('id', '=', paymentId)
    .executeTakeFirstOrThrow();
  const check = payment.method === 'check' && (await checkToVoid(change, paymentId));
  if (check) {
    await moveCheck(change, 'backOut', check, { reason: `Backed out under ticket ${correction.ticket}` });
    await dropRequest(change, check.request);
  }
  if (payment.method === 'deposit')
    await settleOwed(change, await depositToCancel(change, payment), 'backed out', change.now.day);
  const id = (await highestId(db, 'payments')) + 1;
  await db
    .insertInto('payments')
    .values({
      ...payment,
      id,
      gross: negated(payment.gross),
      deductions: negated(payment.deductions),
      paydue: negated(payment.paydue),
      net: negated(payment.net),
      paid: negated(payment.paid),
      wages: negated(payment.wages),
      socialWages: negated(payment.socialWages),
      yearWages: cents(0),
      paidDays: null,
      reversesId: paymentId,
      correctionId: correction.id,
      backoutDate: change.now.day,
    })
    .execute();
  const lines = await db
    .selectFrom('payLines')
    .selectAll()
    .where('paymentId', '=', paymentId)
    .orderBy('line')
    .execute();
  const reversals = lines.map((line) => ({
    ...line,
    paymentId: id,
    amount: negated(line.amount),
    days: line.days === null ? null : 0 - line.days,
  }));
  await insertRows(db, 'payLines', reversals);
  const itemIds = lines.flatMap((line) => line.itemId ?? []);
  await db.updateTable('payItems').set({ open: 1 }).where('id', 'in', itemIds).execute();
  await db
    .updateTable('payItems')
    .set({ amount: cents(0), open: 1 })
    .where('paymentId', '=', paymentId)
    .execute();
  await markPastChanged(change, [payment.studentId]);
}

/** A payment that a correction backs out, with its amounts as they were paid. */
export interface Backout {
  readonly correctionId: number;
  readonly studentId: string;
  readonly ssn: string;
  readonly name: string;
  readonly type: RunType;
  readonly periodEnd: Day;
  readonly earnings: Cents;
  readonly soc: Cents;
  readonly med: Cents;
  readonly backoutDate: Day;
}

/** In order of approval, or of submission. What is pending would be backed out today. */
export async function backouts(
  { db, actor, now }: Context,
  status: 'pending' | 'approved',
  range: DateRange,
): Promise<Backout[]> {
  requireRole(actor, VIEWERS);
  const all = await db
    .selectFrom('corrections')
    .innerJoin('correctionPayments', 'correctionPayments.correctionId', 'corrections.id')
    .innerJoin('finalPayments', 'finalPayments.id', 'paymentId')
    .innerJoin('corpsStudents', 'corpsStudents.studentId', 'corrections.studentId')
    .select(['corrections.id as correctionId', 'corrections.studentId', 'ssn', 'lastName', 'firstName'])
    .select(['paymentId', 'type', 'periodEnd', 'gross as earnings', 'decidedDate'])
    .where('status', '=', status)
    .orderBy(status === 'pending' ? 'submittedEpochMilliseconds' : 'decidedEpochMilliseconds')
    .orderBy('corrections.id')
    .orderBy('periodEnd')
    .execute();
  const rows = all
    .map((row) => ({ ...row, backoutDate: row.decidedDate ?? now.day }))
    .filter((row) => isWithin(row.backoutDate, range));
  const taxLines = db
    .selectFrom('payLines')
    .select(['paymentId', 'code', 'amount'])
    .where('kind', '=', 'tax');
  const taxes = groupBy(
    await loadInBatches([...new Set(paymentIdsOf(rows))], (ids) =>
      taxLines.where('paymentId', 'in', ids).execute(),
    ),
    (line) => `${line.paymentId} ${line.code}`,
  );
  return rows.map((row) => {
    const tax = (code: string): Cents => totalAmount(taxes.get(`${row.paymentId} ${code}`) ?? []);
    return { ...row, ssn: maskedSsn(row.ssn), name: corpsName(row), soc: tax('SOC'), med: tax('MED') };
  });
}
