// Which rows of a bank's file are ours, and which of the rest a clerk should look at.
import { inBatches } from '#db/batches';
import type { BankFile, BankRow, OtherRow } from '#formats/bank/statement';
import { cents, formatMoney } from '#values/hundredths';
import type { Context } from '../../../site/context.ts';
import { bankAccountNumber } from '../../settings.ts';
import { checkNumberText } from '../types.ts';

const bareAccount = (account: string | null): string => (account ?? '').replace(/\D/g, '').replace(/^0+/, '');

/** A file may hold several accounts, whose check numbers overlap. */
export function ownRows(context: Context, { rows }: BankFile, warnings: string[]): readonly BankRow[] {
  const own = bareAccount(context.setting(bankAccountNumber));
  const named = new Set([...new Set(rows.map(({ account }) => account))].map(bareAccount).filter(Boolean));
  // Banks mask all but the last digits, or put the branch in front.
  const isOwn = (account: string): boolean =>
    named.has(own)
      ? account === own
      : Math.min(account.length, own.length) >= 4 && (own.endsWith(account) || account.endsWith(own));
  if ([...named].some(isOwn)) return rows.filter(({ account }) => !account || isOwn(bareAccount(account)));
  if (rows.some(({ number }) => number) && named.size > (own ? 0 : 1))
    warnings.push('No account in the file is that of bank.account-number, so all its checks are taken');
  return rows;
}

/** Debits that are passed over, though each may have paid a check. Left open, that check could be reissued. */
export async function overlooked({ db }: Context, rows: readonly BankRow[]): Promise<string[]> {
  const debits = rows.filter((row): row is OtherRow => row.number === null && Number(row.amount) < 0);
  const unpaid = new Map<string, number>();
  for (const numbers of inBatches([...new Set(debits.flatMap(({ mentions }) => mentions.map(Number)))])) {
    const checks = await db
      .selectFrom('checks')
      .select(['number', 'amount', 'status'])
      .where('number', 'in', numbers)
      .execute();
    for (const { number, amount, status } of checks)
      if (status !== 'Reconciled') unpaid.set(checkNumberText(number), amount);
  }
  return debits.flatMap(({ line, amount, mentions, calledCheck }) => {
    const paid = cents(-Number(amount));
    const like = mentions.find((number) => unpaid.get(number) === paid);
    if (like)
      return `Line ${line} is passed over, but has the number and amount of check ${like}. Ask the bank if it paid that check`;
    return calledCheck
      ? `Line ${line}: a check for ${formatMoney(paid)} has no number, and is passed over. Ask the bank for its number`
      : [];
  });
}
