// Pay by check is backed out only while nobody can cash the check.
import { refuse } from '#values/refusal';
import type { Change, Context } from '../../site/context.ts';
import { checksOfPayments } from './lookup.ts';
import { statusAfter } from './register/moves.ts';
import { dropRequest, moveCheck } from './register/record.ts';
import { checkNumbered, type StandingCheck } from './register/standing.ts';
import { checkNumberText } from './types.ts';

/** Undefined while no check is printed: none will be, once the pay is backed out. */
async function backableCheck(context: Context, paymentId: number): Promise<StandingCheck | undefined> {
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

export async function requireCheckBackable(context: Context, paymentId: number): Promise<void> {
  await backableCheck(context, paymentId);
}

/** The check is void for good, and a pending reissue is cancelled. */
export async function voidCheckOfPayment(change: Change, paymentId: number, reason: string): Promise<void> {
  const check = await backableCheck(change, paymentId);
  if (!check) return;
  await moveCheck(change, 'backOut', check, { reason });
  await dropRequest(change, check.request);
}
