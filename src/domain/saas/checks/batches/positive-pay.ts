import { type Advice, positivePayFile, tellsVoids } from '#formats/bank/positive-pay';
import { refuse } from '#values/refusal';
import { requireRole } from '../../../access/actor.ts';
import type { Change, Context } from '../../../site/context.ts';
import { sendFile } from '../../../site/outbox.ts';
import { ADMINS } from '../../roles.ts';
import { bankAccountNumber } from '../../settings.ts';
import { positivePayColumns, positivePayHeader } from '../settings.ts';
import { type Check, checkNumberText } from '../types.ts';
import { rangeText } from './numbers.ts';
import { withLatinPayees } from './latin-spelling.ts';

export type PositivePayCheck = Pick<Check, 'number' | 'issueDate' | 'amount' | 'payee' | 'studentId'>;

export function payingAccount(context: Context): string {
  const needed = context.setting(positivePayColumns).some(({ name }) => name === 'account');
  const account = context.setting(bankAccountNumber);
  return (
    account ?? (needed ? refuse(`Set ${bankAccountNumber.name}, which the positive-pay file needs`) : '')
  );
}

/** Stopped, returned and void checks of which the bank has not been told. */
export async function unreportedVoids(context: Context): Promise<PositivePayCheck[]> {
  if (!tellsVoids(context.setting(positivePayColumns))) return [];
  return context.db
    .selectFrom('checkVoidNotices')
    .innerJoin('checks', 'checks.number', 'checkVoidNotices.number')
    .select(['checks.number', 'issueDate', 'amount', 'payee', 'studentId'])
    .where('fileName', 'is', null)
    .orderBy('checkVoidNotices.number')
    .execute();
}

/** Tells the bank of a batch's checks, if any, and of every void not yet told. Gives the file's name, or null. */
export async function sendPositivePay(
  change: Change,
  issued: readonly PositivePayCheck[] = [],
): Promise<string | null> {
  requireRole(change.actor, ADMINS);
  const voided = await withLatinPayees(change, await unreportedVoids(change));
  const first = issued[0] ?? voided[0];
  if (!first) return null;
  const account = payingAccount(change);
  const advices = [...issued, ...voided].map(({ number, issueDate, amount, payee }, index): Advice => ({
    void: index >= issued.length,
    account,
    amount,
    payee,
    number: checkNumberText(number),
    date: issueDate,
  }));
  const columns = change.setting(positivePayColumns);
  const file = positivePayFile(advices, columns, change.setting(positivePayHeader));
  const about =
    issued.length > 0
      ? rangeText(first.number, issued.length)
      : `voids_${change.now.day}_${checkNumberText(first.number)}`;
  const name = `PositivePay_${about}.${file.extension}`;
  await sendFile(change, { name, kind: 'positive-pay', content: file.content });
  if (voided.length > 0)
    await change.db
      .updateTable('checkVoidNotices')
      .set({ fileName: name })
      .where('fileName', 'is', null)
      .execute();
  return name;
}
