// What a center hands out on payday: a roster to sign, and a statement for each student.
import { checkNumberText } from '#domain/saas/checks/types';
import { requireCorpsStudent } from '#domain/saas/records/corps-students';
import { VIEWERS } from '#domain/saas/roles';
import type { Run } from '#domain/saas/runs/runs';
import { employerName } from '#domain/saas/settings';
import { type HandedOutPay, payToHandOut, runToHandOut, statementsOf } from '#domain/saas/student/statements';
import { centerType, corpsIdType, corpsName, maskedSsn, runTypeTitle } from '#domain/saas/types';
import type { StubLine } from '#domain/saas/wages/stubs';
import { type Cents, cents, formatMoney, sumOf } from '#values/hundredths';
import { flatMapped, mapped } from '#values/rows';
import { counted, fit } from '#values/text';
import { column, defineDocument, optionalParameter, records, sheets, table } from '../report.ts';
import { RUN_CHOICE, runSubtitle, unusedWithRun } from './payroll-run.ts';

const CHOICE = { ...RUN_CHOICE, center: optionalParameter('Center', centerType) };

function paidBy({ isBackedOut, paid, method, checkNumber }: HandedOutPay): string {
  if (isBackedOut) return 'Backed out';
  if (paid === 0) return 'No pay';
  if (checkNumber !== null) return `Check ${checkNumberText(checkNumber)}`;
  return method.charAt(0).toUpperCase() + method.slice(1);
}

const blank = (width: number): string => '_'.repeat(width);

function rosterLine(pay: HandedOutPay): HandedOutPay & Record<'name' | 'paidBy', string> & { cash: Cents } {
  const paid = pay.isBackedOut ? cents(0) : pay.paid;
  const cash = pay.method === 'cash' ? paid : cents(0);
  return { ...pay, name: corpsName(pay), paidBy: paidBy(pay), paid, cash };
}

const signOff = (students: number): string[] => [
  counted(students, 'student'),
  '',
  `Cash handed out ${blank(14)}   Cash not collected ${blank(14)}`,
  ...['Paid by', 'Witness'].flatMap((who) => ['', '', `${who} ${blank(44)}   Date ${blank(14)}`]),
];

// Every student who signs can read the others' lines, so they hold no part of an SSN.
const ROSTER_COLUMNS = {
  name: column.text('Name', 34),
  studentId: column.text('Student\nID', 7),
  paidBy: column.text('Paid By', 13),
  paid: column.money('Net Pay', 12),
  cash: column.money('Cash', 12),
};

export const payRoster = defineDocument({
  code: 'SA.RP.PR',
  title: 'Center Pay Roster',
  roles: VIEWERS,
  parameters: CHOICE,
  unused: unusedWithRun,
  async query(context, choice) {
    const run = await runToHandOut(context, choice);
    return { run, payments: run ? await payToHandOut(context, run, choice) : [] };
  },
  subtitle: (choice, { run }) => runSubtitle(choice, run),
  fileName: (_, { now }) => `PayRoster_${now.day}`,
  parts({ payments }) {
    const rows = mapped(mapped(payments, rosterLine), (row) => {
      const signs = row.paid > 0 && (row.method === 'cash' || row.method === 'check');
      return { ...row, signature: signs ? blank(38) : '' };
    });
    const { blocks } = table(rows, {
      columns: { ...ROSTER_COLUMNS, signature: column.text('Signature', 38) },
      under: () => [''],
      breaks: [
        {
          by: 'center',
          heading: ({ center, centerName }) => [`${center} ${centerName}`, ''],
          newPage: true,
          after: (_, own) => signOff(own.length),
        },
      ],
      totals: ['paid', 'cash'],
    });
    return [{ blocks }, records(rows, { center: column.text('Center', 6), ...ROSTER_COLUMNS })];
  },
});

const RULE = '-'.repeat(76);
const across = (label: string, current: string, year = ''): string =>
  fit(label, 44) + fit(current, 16, true) + fit(year, 16, true);

function section(heading: string, lines: readonly StubLine[]): string[] {
  if (lines.length === 0) return [];
  const row = (label: string, own: readonly StubLine[]): string =>
    across(
      `  ${label}`,
      formatMoney(sumOf(own, ({ amount }) => amount)),
      formatMoney(sumOf(own, ({ year }) => year)),
    );
  const total = lines.length > 1 ? [row(`Total ${heading.toLowerCase()}`, lines)] : [];
  return [heading, ...lines.map((line) => row(line.title, [line])), ...total, ''];
}

function statementLines(employer: string, run: Run, pay: HandedOutPay, stub: readonly StubLine[]): string[] {
  const ofKind = (wanted: StubLine['kind']): StubLine[] => stub.filter(({ kind }) => kind === wanted);
  const notes = [
    run.status !== 'finalized' && 'NOT FINALIZED. These amounts may change.',
    pay.isBackedOut && 'This payment has been backed out, and is not owed.',
    pay.net < 0 && `Nothing is paid. The ${formatMoney(cents(-pay.net))} below zero comes out of later pay.`,
    stub.some(({ code }) => code === 'OPEN') &&
      'Opening balance wages were paid this year by the earlier payroll system.',
  ];
  return [
    `${fit(employer, 60)}${'PAY STATEMENT'.padStart(16)}`,
    `${pay.center} ${pay.centerName}`,
    '',
    corpsName(pay),
    `Student ID ${pay.studentId}   SSN ${maskedSsn(pay.ssn)}`,
    '',
    `${runTypeTitle(run.type)} pay for ${run.periodBegin} to ${run.periodEnd}   Pay date ${run.effectiveDate}`,
    RULE,
    across('', 'This pay', `Year ${run.taxYear}`),
    ...section('Earnings', ofKind('earning')),
    ...section('Taxes', ofKind('tax')),
    ...section('Deductions', ofKind('deduction')),
    ...section('Earlier pay not collected', ofKind('paydue')),
    RULE,
    across(`NET PAY   ${paidBy(pay)}`, formatMoney(pay.net)),
    RULE,
    ...notes.flatMap((note) => note || []),
  ];
}

export const payStatements = defineDocument({
  code: 'SA.RP.PS',
  title: 'Pay Statements',
  roles: VIEWERS,
  paper: 'plain',
  parameters: { ...CHOICE, student: optionalParameter('Student', corpsIdType) },
  unused: unusedWithRun,
  async query(context, choice) {
    if (choice.student) await requireCorpsStudent(context, choice.student);
    const run = await runToHandOut(context, choice);
    const payments = run ? await payToHandOut(context, run, choice) : [];
    return { run, statements: await statementsOf(context, payments) };
  },
  subtitle: (choice, { run }) => runSubtitle(choice, run),
  fileName: (_, { now }) => `PayStatements_${now.day}`,
  parts({ run, statements }, _, context) {
    const employer = context.setting(employerName) ?? '';
    const lines = flatMapped(statements, ({ pay: { center, studentId }, stub }) =>
      stub.map((line) => ({ ...line, center, studentId })),
    );
    return [
      ...(run ? [sheets(statements, ({ pay, stub }) => statementLines(employer, run, pay, stub))] : []),
      records(lines, {
        center: column.text('Center', 6),
        studentId: column.text('Student', 7),
        kind: column.text('Kind', 9),
        code: column.text('Code', 4),
        amount: column.money('This pay'),
        year: column.money('Year'),
      }),
    ];
  },
});
