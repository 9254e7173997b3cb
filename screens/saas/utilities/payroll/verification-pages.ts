import type { LineKind } from '#db/tables/saas-pay';
import {
  payByCenter,
  totalsToDate,
  transfersByCenter,
  changesByCenter,
  changesByStudent,
  exceptionsOfRun,
  spotChecksOf,
  stagedRun,
} from '#domain/saas/runs/results';
import { corpsName, maskedSsn } from '#domain/saas/types';
import { asCount, asMoney, type Column, type Screen, type Visit } from '#forms/kit';
import type { Report } from '#reports/report';
import {
  cashRequirements,
  payrollDeductions,
  payrollEarnings,
  payrollTaxes,
  payrollVerification,
} from '#reports/saas/payroll-run';
import type { Cents } from '#values/hundredths';
import { sumsOf } from '#values/sums';
import { TURN, verificationPage } from './verification-frame.ts';

const OPENS = "ENTER on a line opens the student's pay history.";

const exceptionsPage = verificationPage({
  title: 'Exceptions',
  help: `New and changed bank accounts and opening balances, nets above the limits in the settings,
    feed files that were not loaded, and old tax settings. PF1 on a line
    that is cut shows all of it. ${OPENS}`,
  empty: 'No exceptions',
  rows: (context, run) => (slice) => exceptionsOfRun(context, run, slice),
  studentOf: (exception) => exception.studentId,
  columns: [
    ['Center', 6, (exception) => exception.center],
    ['SSN', 11, ({ studentId, ssn }) => studentId && maskedSsn(ssn)],
    ['Exception', 60, ({ cause }) => ({ text: cause, why: () => [cause] })],
  ],
});

const spotCheckPage = verificationPage({
  title: 'Student Payroll Verification',
  help: `At least 30 payments drawn by lot, the same on every look. ${OPENS}`,
  rows: spotChecksOf,
  studentOf: (payment) => payment.studentId,
  columns: [
    ['Category', 22, (payment) => payment.category],
    ['SSN', 11, (payment) => maskedSsn(payment.ssn)],
    ['Center', 6, (payment) => payment.center],
    ['Name', 26, corpsName],
    ['Net', 10, (payment) => asMoney(payment.net)],
  ],
});

const studentChangesPage = verificationPage({
  title: 'Changes by Student',
  help: `The 500 students whose net differs most from the last finalized run of this type, largest first. A blank
    net means no payment in that run. ${OPENS}`,
  empty: 'No net differs from the last run',
  rows: changesByStudent,
  studentOf: (student) => student.studentId,
  columns: [
    ['Student', 7, (student) => student.studentId],
    ['Name', 27, corpsName],
    ['Center', 6, (student) => student.center],
    ['Last Net', 11, (student) => asMoney(student.lastNet)],
    ['This Net', 11, (student) => asMoney(student.net)],
    ['Change', 11, (student) => asMoney(student.change)],
  ],
});

interface Center {
  readonly center: string;
  readonly centerName: string;
}

type Amounts<Name extends string> = Center & Readonly<Record<Name, Cents>>;

const CENTER: Column<Center> = ['Center', 20, (row) => `${row.center} ${row.centerName}`.trim()];

/** A page of amounts by center, with their totals on the last line. */
function amountsPage<Name extends string>(
  page: Omit<Parameters<typeof verificationPage<Amounts<NoInfer<Name>>>>[0], 'columns' | 'rows'>,
  headings: Readonly<Record<Name, string>>,
  centersOf: (...of: Parameters<typeof payByCenter>) => Promise<readonly Amounts<NoInfer<Name>>[]>,
): Screen {
  const names = Object.keys(headings) as Name[];
  return verificationPage<Amounts<Name>>({
    ...page,
    async rows(context, run) {
      const centers = await centersOf(context, run);
      const totals = sumsOf<Readonly<Record<Name, Cents>>, Name>(centers, ...names);
      return centers.length === 0 ? [] : [...centers, { center: '', centerName: 'Total', ...totals }];
    },
    columns: [
      CENTER,
      ...names.map((name): Column<Amounts<Name>> => [headings[name], 13, (row) => asMoney(row[name])]),
    ],
  });
}

function codesPage(title: string, kinds: readonly LineKind[], report: Report): Screen {
  return verificationPage({
    title,
    help: `${title} of each center in this run, and in its month, quarter and year by pay date.`,
    report,
    rows: (context, run) => totalsToDate(context, run, kinds),
    columns: [
      CENTER,
      ['Code', 4, (total) => total.code],
      ['Current', 12, (total) => asMoney(total.current)],
      ['MTD', 12, (total) => asMoney(total.month)],
      ['QTD', 12, (total) => asMoney(total.quarter)],
      ['YTD', 13, (total) => asMoney(total.year)],
    ],
  });
}

const earningsPage = codesPage('Earnings', ['earning'], payrollEarnings);
const deductionsPage = codesPage('Deductions', ['tax', 'deduction'], payrollDeductions);

const taxPage = amountsPage(
  {
    title: 'Payroll Tax',
    help: "Each center's taxes: the students' and the employer's. PF11 shows more columns.",
    report: payrollTaxes,
  },
  {
    wages: 'Med Wages',
    fit: 'FIT',
    med: 'Medicare',
    soc: 'Social Sec',
    socialWages: 'Soc Wages',
    employerMed: 'Employer Med',
    employerSoc: 'Employer Soc',
  },
  payByCenter,
);

const cashPage = amountsPage(
  {
    title: 'Bank Cash Reqs',
    help: `What the EFT file will send each center: its cash pay and reimbursements, less the uncollected pay that it
      holds and what it carried in. PF11 shows more columns.`,
    report: cashRequirements,
  },
  {
    cash: 'Payroll',
    reimbursements: 'Reimb Amount',
    uncollected: 'Paydue',
    sent: 'Transfer',
    carriedIn: 'Carried In',
    carriedOut: 'Carry Forward',
  },
  transfersByCenter,
);

const centerChangesPage = verificationPage({
  title: 'Changes by Center',
  help: 'What each center is paid in this run and in the last finalized run of the type, largest change first.',
  rows: changesByCenter,
  columns: [
    CENTER,
    ['Last\nCount', 6, (center) => asCount(center.lastStudents)],
    ['This\nCount', 6, (center) => asCount(center.students)],
    ['Last\nPaid', 13, (center) => asMoney(center.lastPaid)],
    ['This\nPaid', 13, (center) => asMoney(center.paid)],
    ['Change', 13, (center) => asMoney(center.change)],
  ],
});

const totalsPage = amountsPage(
  {
    title: 'Payroll Verification',
    help: `The run's totals by center; PF11 shows more columns. PF4 verifies the payroll. Once it is verified, another
      admin finalizes it with PF4.`,
    report: payrollVerification,
    last: true,
  },
  {
    gross: 'Gross Wage',
    deductions: 'Tot Ded',
    positiveCash: '(+) Net Cash',
    positiveCheck: '(+) Net Ck',
    negativeCash: '(-) Net Cash',
    negativeCheck: '(-) Net Ck',
    paydueCash: 'Pay Due Cash',
    paydueCheck: 'Pay Due Ck',
    wages: 'Med/Soc Wage',
    fit: 'FIT Ded',
    med: 'Med Ded',
    soc: 'Soc Ded',
  },
  payByCenter,
);

const PAGES = [
  exceptionsPage,
  spotCheckPage,
  earningsPage,
  deductionsPage,
  taxPage,
  cashPage,
  centerChangesPage,
  studentChangesPage,
  totalsPage,
];

/** Leads through the current run's pages, until one is left by anything but PF5 or PF6. */
export async function reviewRun(visit: Visit): Promise<void> {
  const { run } = await stagedRun(visit.context);
  const pages = PAGES.filter((page) => page !== cashPage || run.type === 'regular');
  for (let at = 0, page = pages[0]; page; page = pages[at]) {
    visit.carried.delete(TURN);
    await visit.open(page);
    at += Number(visit.carried.get(TURN) ?? Infinity);
  }
}
