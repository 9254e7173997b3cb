import type { Cents } from '#values/hundredths';
import { requireRole } from '../../../access/actor.ts';
import type { Context } from '../../../site/context.ts';
import { VIEWERS } from '../../roles.ts';

const DIGITS = 7;
const FEWEST_KEPT = 4;

/** What a number may have been before the bank misread a digit, swapped two, or cut or padded its front. */
function misreadFrom(bankNumber: string): number[] {
  const text = bankNumber.slice(-DIGITS);
  const numbers = new Set([text]);
  for (let at = 0; at < DIGITS; at++) {
    for (let digit = 0; digit <= 9; digit++) numbers.add(`${text.slice(0, at)}${digit}${text.slice(at + 1)}`);
    numbers.add(text.slice(0, at) + text.charAt(at + 1) + text.charAt(at) + text.slice(at + 2));
  }
  const kept = Math.max(FEWEST_KEPT, String(Number(text)).length);
  for (let front = 1; front < 10 ** (DIGITS - kept); front++) numbers.add(`${front}${text.slice(-kept)}`);
  numbers.delete(bankNumber);
  return [...numbers].map(Number);
}

/** The unpaid checks for this amount whose numbers are easily misread as the bank's. */
export async function likelyChecks(
  { db, actor }: Context,
  bankNumber: string,
  amount: Cents,
): Promise<number[]> {
  requireRole(actor, VIEWERS);
  const checks = await db
    .selectFrom('checks')
    .select(['number', 'amount', 'status'])
    .where('number', 'in', misreadFrom(bankNumber))
    .orderBy('number')
    .execute();
  return checks
    .filter((check) => check.amount === amount && check.status !== 'Reconciled')
    .map(({ number }) => number);
}
