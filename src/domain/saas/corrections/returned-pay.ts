// Pay that came back and turns out never to have been earned, as when a student had left or died before its period.
import { refusalOf, refuse } from '#values/refusal';
import type { Context } from '../../site/context.ts';
import { depositToCancel } from '../ach/owed.ts';
import { checkToVoid, type FinalPayment, unreversedPayments } from './backout.ts';

async function hasComeBack(context: Context, payment: FinalPayment): Promise<boolean> {
  const { method, type, paid, id } = payment;
  if (method === 'cash' || type === 'allotment' || paid <= 0) return false;
  const money = method === 'deposit' ? depositToCancel(context, payment) : checkToVoid(context, id);
  return money.then(Boolean, (error: unknown) => !refusalOf(error));
}

/**
 * The student's latest payment whose money is back with the payer, and any later ones that only took pay back. Those
 * would otherwise take it back a second time, and perhaps in another tax year.
 */
export async function returnedPayToBackOut(context: Context, studentId: string): Promise<FinalPayment[]> {
  const payments = await unreversedPayments(context, studentId);
  for (const payment of payments.toReversed()) {
    if (!(await hasComeBack(context, payment))) continue;
    return [payment, ...payments.filter(({ id, gross, paid }) => id > payment.id && gross < 0 && paid === 0)];
  }
  return refuse('No returned deposit, or stopped or returned check, is free to be backed out', 'studentId');
}
