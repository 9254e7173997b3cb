// The rows of a bank's file that are not posted, and what a clerk must be told of them.
import { insertRows } from '#db/statements';
import type { BankFile, BankStatementRow, OtherRow } from '#formats/bank/statement';
import { siteMeaning, type SiteStatuses } from '#formats/bank/status';
import { groupBy } from '#values/groups';
import { cents, formatMoney } from '#values/hundredths';
import { andMore, cleanText } from '#values/text';
import type { Change, Context } from '../../../site/context.ts';
import { loadInBatches } from '../../queries.ts';
import { bankAccountNumber } from '../../settings.ts';
import { bankPaidStatuses, bankUnpaidStatuses } from '../settings.ts';
import { type Check, checkNumberText, numbersOf } from '../types.ts';

const MOST_LISTED = 20;
const LONGEST_QUOTE = 40;
const REOPEN = 'If the bank did not pay, import its credit to reopen';

const bareAccount = (account: string | null): string => (account ?? '').replace(/\D/g, '').replace(/^0+/, '');

const listed = (items: readonly (string | number)[]): string =>
  items.slice(0, MOST_LISTED).join(', ') + andMore(items.length - MOST_LISTED);

/** A file may hold several accounts, whose check numbers overlap. Undefined if it names none that is the site's. */
function ownAccountTest(context: Context, file: BankFile): ((account: string | null) => boolean) | undefined {
  const own = bareAccount(context.setting(bankAccountNumber));
  const named = accountsIn(file);
  // Banks mask all but the last digits, or put the branch in front.
  const isOwn = (account: string): boolean =>
    named.has(own)
      ? account === own
      : Math.min(account.length, own.length) >= 4 && (own.endsWith(account) || account.endsWith(own));
  return [...named].some(isOwn) ? (account) => !account || isOwn(bareAccount(account)) : undefined;
}

function accountsIn({ rows, retractedDays = [] }: BankFile): Set<string> {
  const written = new Set([
    ...rows.map(({ account }) => account),
    ...retractedDays.flatMap(({ accounts }) => accounts),
  ]);
  return new Set([...written].map(bareAccount).filter(Boolean));
}

export function rowsOfOwnAccount(context: Context, file: BankFile): readonly BankStatementRow[] {
  const isOwn = ownAccountTest(context, file);
  return isOwn ? file.rows.filter(({ account }) => isOwn(account)) : file.rows;
}

export const siteStatuses = (context: Context): SiteStatuses => ({
  paid: context.setting(bankPaidStatuses) ?? [],
  unpaid: context.setting(bankUnpaidStatuses) ?? [],
});

function accountWarnings(context: Context, file: BankFile): string[] {
  const expected = context.setting(bankAccountNumber) ? 0 : 1;
  const foreign = !ownAccountTest(context, file) && accountsIn(file).size > expected;
  return foreign && file.rows.some(({ number }) => number)
    ? ['No account in the file is that of bank.account-number, so all its checks are taken']
    : [];
}

const withUnknownStatus = (
  rows: readonly BankStatementRow[],
): { line: number; number: string; status: string }[] =>
  rows.flatMap((row) =>
    row.number === null && row.check?.why === 'unknown status' ? { line: row.line, ...row.check } : [],
  );

/** Nobody reads a job's warnings, so these rows are kept for a notice. Call it once the file's other rows are posted. */
export async function keepUnknownStatuses(
  { db }: Change,
  fileId: number,
  rows: readonly BankStatementRow[],
): Promise<void> {
  await db
    .deleteFrom('unknownStatusRows')
    .where((eb) => {
      const postedNow = eb
        .selectFrom('bankItems')
        .select('id')
        .whereRef('bankItems.bankNumber', '=', 'unknownStatusRows.bankNumber')
        .where('bankItems.fileId', '=', fileId);
      return eb('fileId', '=', fileId).or(eb.exists(postedNow));
    })
    .execute();
  const kept = withUnknownStatus(rows).map(({ number, status }) => ({ fileId, bankNumber: number, status }));
  await insertRows(db, 'unknownStatusRows', kept);
}

/** Each file and status whose rows wait: to be explained, or, once the status means paid, to be imported again. */
export async function statusesToResolve(
  context: Context,
): Promise<{ fileId: number; name: string; status: string; isPaid: boolean }[]> {
  const kept = await context.db
    .selectFrom('unknownStatusRows')
    .innerJoin('bankFiles', 'bankFiles.id', 'fileId')
    .select(['fileId', 'name', 'status'])
    .distinct()
    .orderBy('fileId')
    .orderBy('status')
    .execute();
  return kept.flatMap((row) => {
    const meaning = siteMeaning(row.status, siteStatuses(context));
    return meaning === 'unpaid' ? [] : { ...row, isPaid: meaning === 'paid' };
  });
}

function unknownStatusWarnings(rows: readonly OtherRow[]): string[] {
  return [...groupBy(withUnknownStatus(rows), ({ status }) => status)].map(([status, held]) => {
    const checks = listed(held.map(({ line, number }) => `check ${number} on line ${line}`));
    return (
      `The status or heading "${cleanText(status)}" is unknown. Not posted: ${checks}. Say what it means on SA.RC.BS, or in ` +
      `${bankPaidStatuses.name} or ${bankUnpaidStatuses.name}, and import the file again`
    );
  });
}

async function checksNamedBy(
  { db }: Context,
  rows: readonly OtherRow[],
): Promise<Map<string, Pick<Check, 'amount' | 'status'>>> {
  const named = rows.flatMap(({ mentions, check }) =>
    check?.why === 'returned' ? [check.number] : mentions,
  );
  const checks = db.selectFrom('checks').select(['number', 'amount', 'status']);
  const found = await loadInBatches([...new Set(named.map(Number))], (numbers) =>
    checks.where('number', 'in', numbers).execute(),
  );
  return new Map(found.map((check) => [checkNumberText(check.number), check]));
}

/** Each of these rows may have paid a check, which could then be reissued, or taken a payment back. */
async function rowWarnings(context: Context, rows: readonly OtherRow[]): Promise<string[]> {
  const register = await checksNamedBy(context, rows);
  return rows.flatMap(({ line, amount, mentions, check, unreadNumber }) => {
    if (check?.why === 'in doubt')
      return `Line ${line}: check ${check.number} is not posted, because ${check.cause}`;
    if (check?.why === 'returned' && register.get(check.number)?.status === 'Reconciled')
      return `Line ${line} takes back the payment of check ${check.number}, which stays Reconciled. ${REOPEN} it`;
    if (check || Number(amount) > 0) return [];
    const paid = cents(-Number(amount));
    const like = mentions.find(
      (number) => register.get(number)?.amount === paid && register.get(number)?.status !== 'Reconciled',
    );
    if (like)
      return `Line ${line} is passed over, but has the number and amount of check ${like}. Ask the bank if it paid that check`;
    if (unreadNumber === undefined || (!amount && !unreadNumber)) return [];
    const number = unreadNumber
      ? `"${cleanText(unreadNumber).slice(0, LONGEST_QUOTE)}" for its number`
      : 'no number';
    return `Line ${line}: a check${amount ? ` for ${formatMoney(paid)}` : ''} has ${number}, and is passed over. Ask the bank for its number`;
  });
}

/** Names the checks that cleared on a day which the bank has deleted, or has corrected without them. */
async function retractionWarnings(
  context: Context,
  file: BankFile,
  rows: readonly BankStatementRow[],
): Promise<string[]> {
  const isOwn = ownAccountTest(context, file);
  const warnings: string[] = [];
  for (const { line, day, by, accounts } of file.retractedDays ?? []) {
    if (isOwn && accounts.length > 0 && !accounts.some(isOwn)) continue;
    const restated = new Set(
      rows.filter((row) => row.line > line && row.day === day).map(({ number }) => number),
    );
    const cleared = await context.db
      .selectFrom('checks')
      .select('number')
      .where('status', '=', 'Reconciled')
      .where('clearedDate', '=', day)
      .orderBy('number')
      .execute();
    const left = numbersOf(cleared)
      .map(checkNumberText)
      .filter((number) => !restated.has(number));
    if (left.length > 0)
      warnings.push(
        `The ${by} of ${day} on line ${line} leaves these checks Reconciled: ${left.join(', ')}. ${REOPEN} them`,
      );
  }
  return warnings;
}

/** For after the file is posted, since some of these depend on what is Reconciled by then. */
export async function passedOverWarnings(
  context: Context,
  file: BankFile,
  rows: readonly BankStatementRow[],
): Promise<string[]> {
  const others = rows.filter((row) => row.number === null);
  return [
    ...accountWarnings(context, file),
    ...unknownStatusWarnings(others),
    ...(await retractionWarnings(context, file, rows)),
    ...(await rowWarnings(context, others)),
  ];
}
