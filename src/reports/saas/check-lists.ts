import type { Address } from '#db/tables/saas-checks';
import { openExceptions } from '#domain/saas/checks/bank/exceptions';
import { CHECK_OUTCOMES, type Outstanding, outstandingOn } from '#domain/saas/checks/checks-by-date';
import {
  approvedChecks,
  type FinalPay,
  issuedChecks,
  printedReissues,
  type Reissue,
  returnedChecks,
  type Selection,
  terminationPay,
} from '#domain/saas/checks/report-lists';
import { addressLines, checkNumberText, checkNumberType, checkTypeType } from '#domain/saas/checks/types';
import { VIEWERS } from '#domain/saas/roles';
import { totalAmount } from '#domain/saas/types';
import type { Context } from '#domain/site/context';
import type { Part } from '#spool/pages';
import type { Counted } from '#spool/table';
import { type Day, daysBetween, dayType } from '#values/day';
import { cents, formatMoney, sumOf } from '#values/hundredths';
import { Packed } from '#values/packed';
import { mapped } from '#values/rows';
import { wholeNumber } from '#values/value-type';
import {
  column,
  defineDocument,
  defineReport,
  optionalParameter,
  paragraph,
  parameter,
  table,
} from '../report.ts';

const DATE_RANGE = { from: optionalParameter('From', dayType), to: optionalParameter('To', dayType) };

const SELECTION = {
  ...DATE_RANGE,
  run: optionalParameter('Payroll run', wholeNumber(1, 999_999)),
  batch: optionalParameter('Check batch', wholeNumber(1, 999_999)),
};

/** A batch overrides the run and the dates, and a run overrides the dates. */
const overriddenParameters = ({ run, batch }: Selection): (keyof Selection)[] =>
  batch ? ['run', 'from', 'to'] : run ? ['from', 'to'] : [];

/** `Rpt` marks a report that was asked for, unlike the one that a batch prints. */
const datedName =
  (stem: string) =>
  (values: object, { now }: Context): string =>
    `${stem}${'batch' in values && values.batch ? '' : 'Rpt'}_${now.day}`;

const numberColumn = (heading = 'Check\nNumber'): ReturnType<typeof column.of<number>> =>
  column.of(heading, checkNumberType);
const amountColumn = column.money('Amount');
const lastFour = (ssn: string | null): string => ssn?.slice(-4) ?? '';
const mailedTo = (check: Address & { payee: string }): string =>
  [check.payee, ...addressLines(check)].join(', ');
const numberOfChecks = (rows: Counted<unknown>): string[] => [`Number of checks: ${rows.length}`];

export const studentNameOf = (check: { lastName: string | null; firstName: string | null }): string | null =>
  check.lastName && `${check.lastName}, ${check.firstName}`;

export const checkRegister = defineReport({
  code: 'SA.RP.CR',
  title: 'Check Register',
  roles: VIEWERS,
  parameters: { ...SELECTION, type: optionalParameter('Check type', checkTypeType) },
  unused: (values) => [...overriddenParameters(values), ...(values.batch ? (['type'] as const) : [])],
  query: (context, { type, ...wanted }) =>
    issuedChecks(context, type ? [type] : ['Regular', 'Bonus'], wanted),
  fileName: datedName('PrintChecksSummary'),
  columns: {
    number: numberColumn(),
    studentId: column.text('Student\nID', 7),
    payee: column.text('Name', 45),
    amount: amountColumn,
    issueDate: column.text('Issue Date', 10),
    type: column.text('Type', 11),
    status: column.text('Check Status', 21),
  },
  totals: ['amount'],
  after: numberOfChecks,
});

export const allotmentReport = defineReport({
  code: 'SA.RP.AC',
  title: 'Allotment Checks Report',
  roles: VIEWERS,
  parameters: SELECTION,
  unused: overriddenParameters,
  query: async (context, wanted) =>
    mapped(await issuedChecks(context, ['Allotment'], wanted), (check) => ({
      ...check,
      student: studentNameOf(check),
      address: addressLines(check).join(', '),
    })),
  fileName: datedName('AllotChecks'),
  columns: {
    number: numberColumn(),
    studentId: column.text('Student\nID', 7),
    student: column.text('Student Name', 24),
    amount: amountColumn,
    payee: column.text('Allottee', 24),
    address: column.text('Address', 52),
  },
  totals: ['amount'],
  after: numberOfChecks,
});

function checksAndStatements(rows: Counted<Pick<FinalPay, 'number'>>): string[] {
  let checks = 0;
  for (const { number } of rows) if (number !== null) checks += 1;
  return [`Number of checks: ${checks}   Statements: ${rows.length - checks}`];
}

export const terminationReport = defineReport({
  code: 'SA.RP.TS',
  title: 'Termination Payroll Summary',
  roles: VIEWERS,
  parameters: SELECTION,
  unused: overriddenParameters,
  query: async (context: Context, wanted: Selection) =>
    mapped(await Packed.sorted(terminationPay(context, wanted), ({ agency }) => [agency ?? '']), (pay) => ({
      ...pay,
      deliveredTo: pay.agency ?? 'students',
      ssn: lastFour(pay.ssn),
      checkNumber: pay.number === null ? 'statement' : checkNumberText(pay.number),
    })),
  fileName: datedName('TermChecks'),
  columns: {
    ssn: column.text('SSN', 4),
    name: column.text('Name', 45),
    checkNumber: column.text('Check\nNumber', 9),
    amount: amountColumn,
  },
  breaks: [
    {
      by: 'deliveredTo',
      heading: ({ agency }) => `Checks delivered to ${agency ? `placer agency ${agency}` : 'students'}`,
      total: () => 'Total',
      after: (_, rows) => checksAndStatements(rows),
    },
  ],
  totals: ['amount'],
  after: (rows) => checksAndStatements(rows),
});

export const approvedReport = defineReport({
  code: 'SA.RP.AP',
  title: 'Approved Checks Edit List',
  roles: VIEWERS,
  parameters: DATE_RANGE,
  query: async (context, wanted) =>
    (await approvedChecks(context, wanted)).map(({ request, old }) => ({
      ...request,
      requestType: old ? 'Reissue' : 'Manual',
      checkType: old?.type ?? 'Manual',
      status: old?.status ?? 'Approved',
      previous: old && mailedTo(old),
    })),
  fileName: datedName('ApprovedChecks'),
  columns: {
    requestType: column.text('Request\nType', 7),
    submittedDay: column.text('Date\nRequested', 10),
    checkType: column.text('Check\nType', 11),
    status: column.text('Check\nStatus', 8),
    amount: amountColumn,
    number: numberColumn('Old Check\nNumber'),
    submittedBy: column.text('Requested\nBy', 12),
    approvedBy: column.text('Approved\nBy', 12),
    payee: column.text('Payee', 34),
  },
  under: (row) => [
    `         Mail to:  ${mailedTo(row)}`,
    ...(row.previous ? [`         Previous: ${row.previous}`] : []),
  ],
  totals: ['amount'],
  after: numberOfChecks,
});

function coverSheet(checks: readonly Reissue[]): string[] {
  const numbers = checks.map(({ number }) => checkNumberText(number)).sort();
  if (numbers.length === 0) return [];
  const signature = (who: string): string[] => [
    '',
    '',
    `${who.padEnd(17)}${'_'.repeat(40)}   Date ${'_'.repeat(14)}`,
  ];
  return [
    `Number of checks:        ${numbers.length}`,
    `Total dollar value:      ${formatMoney(totalAmount(checks))}`,
    `First check form issued: ${numbers[0]}`,
    `Last check form issued:  ${numbers.at(-1)}`,
    ...signature('Payroll Manager'),
    ...signature('Operator'),
  ];
}

export const reissuedReport = defineDocument({
  code: 'SA.RP.RI',
  title: 'Reissued Checks Report',
  roles: VIEWERS,
  parameters: DATE_RANGE,
  query: (context, wanted) => printedReissues(context, wanted),
  fileName: datedName('ReissuedChecks'),
  parts: (checks) => [
    paragraph(coverSheet(checks)),
    table(checks, {
      newPage: true,
      columns: {
        submittedDay: column.text('Date\nRequested', 10),
        type: column.text('Check\nType', 11),
        status: column.text('Check Status', 21),
        number: numberColumn(),
        amount: amountColumn,
        replaces: numberColumn('Original\nCheck'),
        payee: column.text('Payee', 45),
      },
      under: (check) => [
        `            Mail to:  ${mailedTo(check)}`,
        `            Previous: ${mailedTo(check.old)}`,
      ],
      totals: ['amount'],
      after: numberOfChecks,
    }),
  ],
});

export const returnedReport = defineReport({
  code: 'SA.RP.RC',
  title: 'Returned Checks Post List',
  roles: VIEWERS,
  parameters: DATE_RANGE,
  query: async (context, wanted) =>
    (await returnedChecks(context, wanted)).map((check) => ({
      ...check,
      ssn: lastFour(check.ssn),
      returnDate: check.day,
    })),
  fileName: datedName('ReturnedChecks'),
  columns: {
    ssn: column.text('SSN', 4),
    payee: column.text('Payee', 36),
    number: numberColumn(),
    type: column.text('Check\nType', 11),
    returnDate: column.text('Return\nDate', 10),
    reason: column.text('Return Reason', 36),
    amount: amountColumn,
  },
  totals: ['amount'],
  after: numberOfChecks,
});

const proofLine = (label: string, count: number, amount: number): string =>
  label.padEnd(28) + String(count).padStart(9) + formatMoney(cents(amount)).padStart(19);

/** Issued less cleared, voided, still owed and open, which must leave nothing. */
function proof({ issued, paidEarly, byStatus }: Outstanding): string[] {
  const lines = [
    `${'Checks'.padStart(37)}${'Amount'.padStart(19)}`,
    proofLine('Issued', issued.count, issued.amount),
    ...(paidEarly.count > 0 ? [proofLine('Paid before their date', paidEarly.count, paidEarly.amount)] : []),
  ];
  const left = { count: issued.count + paidEarly.count, amount: issued.amount + paidEarly.amount };
  for (const outcome of CHECK_OUTCOMES) {
    const statuses = byStatus.filter((each) => each.outcome === outcome);
    const count = statuses.reduce((sum, each) => sum + each.count, 0);
    const amount = totalAmount(statuses);
    lines.push(
      proofLine(outcome, count, amount),
      ...statuses.map((each) => proofLine(`    ${each.status}`, each.count, each.amount)),
    );
    left.count -= count;
    left.amount -= amount;
  }
  return [...lines, proofLine('Unaccounted for', left.count, left.amount)];
}

function owedTable(title: string, checks: Outstanding['open'], day: Day): Part {
  return table(
    mapped(checks, (check) => ({ ...check, age: daysBetween(check.issueDate, day) })),
    {
      title,
      columns: {
        number: numberColumn(),
        issueDate: column.text('Issue Date', 10),
        age: column.count('Age', 5),
        type: column.text('Type', 11),
        studentId: column.text('Student\nID', 7),
        payee: column.text('Payee', 40),
        amount: amountColumn,
        status: column.text('Status', 21),
      },
      totals: ['amount'],
      after: numberOfChecks,
    },
  );
}

export const outstandingReport = defineDocument({
  code: 'SA.RP.OC',
  title: 'Outstanding Checks',
  roles: VIEWERS,
  parameters: { to: parameter('As of', dayType, ({ now }) => now.day) },
  query: (context, { to }) => outstandingOn(context, to),
  fileName: datedName('OutstandingChecks'),
  parts: (outstanding, { to }) => [
    paragraph(proof(outstanding)),
    owedTable('Open checks', outstanding.open, to),
    ...(outstanding.stillOwed.length > 0
      ? [owedTable('Stopped or returned, and still owed', outstanding.stillOwed, to)]
      : []),
  ],
});

export const exceptionReport = defineReport({
  code: 'SA.RP.RX',
  title: 'Check Reconciliation Exceptions',
  roles: VIEWERS,
  parameters: DATE_RANGE,
  query: (context, wanted) => openExceptions(context, wanted),
  fileName: datedName('Reconcile'),
  columns: {
    checkNumber: column.text('Check\nNumber', 20),
    kind: column.text('Exception', 13),
    issueDate: column.text('Issue\nDate', 10),
    clearedDate: column.text('Cleared\nDate', 10),
    importDate: column.text('Import\nDate', 10),
    age: column.count('Age', 5),
    checkAmount: column.money('Check\nAmount'),
    bankAmount: column.money('Bank\nAmount'),
    status: column.text('Check Status', 21),
  },
  // A payment with two exceptions has two lines, and counts once.
  after(rows) {
    const payments = [
      ...new Map(Array.from(rows, (row) => [row.itemId ?? `return ${row.id}`, row])).values(),
    ];
    return [
      ...numberOfChecks(payments.filter(({ itemId }) => itemId !== null)),
      `Check amount:     ${formatMoney(sumOf(payments, ({ checkAmount }) => checkAmount ?? cents(0)))}`,
      `Bank amount:      ${formatMoney(sumOf(payments, ({ bankAmount }) => bankAmount))}`,
    ];
  },
});
