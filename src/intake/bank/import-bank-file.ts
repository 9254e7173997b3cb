import { isNamedFor } from '#domain/control/inbox/receipts';
import { causeOf, type OpenException } from '#domain/saas/checks/bank/exceptions';
import { siteStatuses } from '#domain/saas/checks/bank/unposted-rows';
import { describePosted, type Posted, postBankFile } from '#domain/saas/checks/bank/post';
import { bankMap } from '#domain/saas/checks/settings';
import type { Context } from '#domain/site/context';
import { columnMapType } from '#formats/bank/column-map';
import { type BankStatementRow, checkNamedBy } from '#formats/bank/statement';
import { formatMoney, negated } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { printable } from '../problems.ts';
import type { LocalFile, Reader } from '../receive.ts';
import { type BankFileOptions, type ReadBankFile, readBankFile } from './read-bank-file.ts';

export const ROWS_SHOWN = 25;

const NOT_POSTED = {
  unpaid: 'not paid',
  returned: 'not paid',
  'unknown status': 'unknown',
  'in doubt': 'in doubt',
};

export function takenAs(row: BankStatementRow): string {
  if (row.number !== null) return row.amount < 0 ? 'check paid' : 'credit';
  return row.check ? NOT_POSTED[row.check.why] : 'passed over';
}

/** What the site has said about its bank's files. */
export const bankFileSettings = (context: Context): BankFileOptions => ({
  storedMap: context.setting(bankMap),
  statuses: siteStatuses(context),
});

export const describeFormat = ({ format, map }: ReadBankFile): string =>
  map ? `${format}, ${columnMapType.format(map)}` : format;

function firstRows(file: ReadBankFile): string[] {
  const line = (...[at, number, day, amount, taken, text]: string[]): string =>
    printable(
      `${at?.padStart(6)}  ${number?.padEnd(8)} ${day?.padEnd(10)} ${amount?.padStart(12)}  ${taken?.padEnd(11)}  ${text?.slice(0, 40)}`,
    ).trimEnd();
  const rows = file.rows.slice(0, ROWS_SHOWN).map((row) => {
    const paid = row.amount === null ? '' : formatMoney(negated(row.amount));
    return line(String(row.line), checkNamedBy(row) ?? '', row.day ?? '', paid, takenAs(row), row.text);
  });
  return [
    `Read as ${describeFormat(file)}:`,
    line('Line', 'Check', 'Date', 'Paid out', 'Taken as', 'Text'),
    ...rows,
  ];
}

const whatHappened = ({ kind, checkNumber, bankAmount }: OpenException): string =>
  kind === 'ACH Return'
    ? `${formatMoney(negated(bankAmount))} came back`
    : `check ${checkNumber} cleared for ${formatMoney(bankAmount)}`;

function outcome(posted: Posted): string[] {
  const exceptions = posted.exceptions.map(
    (each) =>
      `  ${each.kind} exception, line ${each.line}: ${whatHappened(each)} on ${each.clearedDate}, but ${causeOf(each)}`,
  );
  return [describePosted(posted), ...exceptions];
}

/** Posts all of what was read or nothing, and says what it did. A doubtful guess at the columns is shown instead. */
export async function postStatement(file: LocalFile, statement: ReadBankFile): Promise<string> {
  const { name, map, doubts } = statement;
  if (map && doubts.length > 0) {
    const confirm = `If that is right, give --map ${columnMapType.format(map)}; if not, the right columns`;
    refuse([`${name} was not posted. ${doubts.join('. ')}`, ...firstRows(statement), confirm].join('\n'));
  }
  const lines = file.dryRun ? firstRows(statement) : [];
  await file.store(async (change) => {
    const posted = await postBankFile(change, statement);
    for (const warning of posted.warnings) file.remark(warning);
    for (const line of outcome(posted)) lines.push(line);
    return describePosted(posted);
  });
  return lines.join('\n');
}

export const bankFileReader: Reader = {
  kind: 'bank-file',
  recognises: ({ name }) => isNamedFor(name, 'bank-file'),
  async take(file) {
    const settings = bankFileSettings(await file.site.read(file.actor));
    return postStatement(file, await readBankFile(file.path, { ...file.options, ...settings }));
  },
};
