import { checkNumberText } from '#domain/saas/checks/types';
import { debtsOnFile } from '#domain/saas/items/outstanding';
import { journalOfRun } from '#domain/saas/ledger/journal';
import { creditOf, debitOf } from '#domain/saas/ledger/sheet';
import { exceptionsOfRun, linesOfRun, paymentsOfRun, transfersOfRun } from '#domain/saas/runs/results';
import { figuredRun, type Run } from '#domain/saas/runs/runs';
import type { Context } from '#domain/site/context';
import { type Cents, signedMoneyType } from '#values/hundredths';
import { digits, text, wholeNumber } from '#values/value-type';
import { type Column, column, optional } from '../../columns.ts';
import { defineExport, type ExportOptions } from '../../kind.ts';
import { center, studentId } from './shared-columns.ts';

const run = column.amount(wholeNumber(1, 999_999_999), '1');
const money = (sample: string, about?: string): Column<Cents> =>
  column.amount(signedMoneyType, sample, about ? { about } : undefined);

/** The rows of the run that `--run` names, or of the latest that has been figured. */
function ofRun<Row>(
  rowsOf: (context: Context, chosen: Run) => Promise<readonly Row[]> | AsyncIterable<Row>,
): (context: Context, options: ExportOptions) => AsyncIterable<Row & { run: number }> {
  return async function* (context, options) {
    const chosen = await figuredRun(context, options.run);
    if (chosen) for await (const row of await rowsOf(context, chosen)) yield { ...row, run: chosen.id };
  };
}

const debts = defineExport({
  name: 'debts',
  about: "Students' debts, with what finalized runs have left outstanding",
  columns: {
    studentId,
    code: column.code(text(4), 'PADV'),
    date: column.day('2026-01-06'),
    amount: money('100.00'),
    outstanding: money('67.68', 'Below zero when it is to be refunded'),
  },
  rows: debtsOnFile,
});

const journal = defineExport({
  name: 'journal',
  about: "A payroll run's general-ledger journal",
  options: ['run'],
  columns: {
    run,
    account: column.id(digits(9), '501011901'),
    debit: money('3500.00'),
    credit: money('0.00'),
  },
  rows: ofRun(async (context, chosen) =>
    (await journalOfRun(context, chosen)).map((entry) => ({
      account: entry.account,
      debit: debitOf(entry),
      credit: creditOf(entry),
    })),
  ),
});

const payLines = defineExport({
  name: 'pay-lines',
  about: "Each student's earnings, taxes and deductions in a payroll run",
  options: ['run'],
  columns: {
    run,
    studentId,
    code: column.code(text(4), 'LA'),
    kind: column.code(text(9), 'earning', { about: 'earning, tax, deduction, employer' }),
    amount: money('35.00'),
  },
  rows: ofRun(linesOfRun),
});

const pay = defineExport({
  name: 'pay',
  about: "A payroll run's payments, as they were figured",
  options: ['run'],
  columns: {
    run,
    studentId,
    center,
    gross: money('35.00'),
    deductions: money('2.68', 'Taxes included'),
    paydue: money('0.00'),
    net: money('32.32', 'Below zero when it is'),
    paid: money('32.32'),
    method: column.choice(['cash', 'check', 'statement', 'deposit']),
    checkNumber: optional(
      column.id({ ...wholeNumber(0, 9_999_999), format: checkNumberText }, '1000001', {
        about: 'Once it is printed',
      }),
    ),
  },
  rows: ofRun(paymentsOfRun),
});

const payrollExceptions = defineExport({
  name: 'payroll-exceptions',
  about: "What a payroll run's verifier should look at",
  options: ['run'],
  columns: {
    run,
    studentId: optional({ ...studentId, about: 'Blank for the run as a whole' }),
    cause: column.text(text(200), 'Net regular pay of 232.32 exceeds 200.00'),
  },
  rows: ofRun(exceptionsOfRun),
});

const transfers = defineExport({
  name: 'transfers',
  about: 'What a Regular run sends each center',
  options: ['run'],
  columns: {
    run,
    center,
    cash: money('3232.00', 'The positive cash nets'),
    reimbursements: money('150.00'),
    uncollected: money('32.32'),
    carriedIn: money('0.00', 'Below zero when the center owed'),
    sent: money('3349.68'),
    carriedOut: money('0.00'),
  },
  rows: ofRun(transfersOfRun),
});

export default [debts, journal, payLines, pay, payrollExceptions, transfers];
