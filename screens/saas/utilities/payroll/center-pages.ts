import type { LineKind } from '#db/tables/saas-pay';
import { payByCenter, transfersByCenter } from '#domain/saas/reporting/center-totals';
import { totalsToDate } from '#domain/saas/reporting/to-date';
import { changesByCenter } from '#domain/saas/runs/review';
import { asCount, asMoney, type Column, type Screen } from '#forms/kit';
import type { Report } from '#reports/report';
import cashRequirements from '#reports/saas/payroll/cash-requirements';
import deductions from '#reports/saas/payroll/deductions';
import earnings from '#reports/saas/payroll/earnings';
import taxes from '#reports/saas/payroll/taxes';
import verification from '#reports/saas/payroll/verification';
import { type Cents, sumOf } from '#values/hundredths';
import { verificationPage } from './page.ts';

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
      const totals = Object.fromEntries(
        names.map((name) => [name, sumOf(centers, (center): Cents => center[name])]),
      ) as Record<Name, Cents>;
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
    help: `${title} of each center in this run, and in its month, quarter and year by bank effective date.`,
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

export const earningsPage = codesPage('Earnings', ['earning'], earnings);
export const deductionsPage = codesPage('Deductions', ['tax', 'deduction'], deductions);

export const taxPage = amountsPage(
  {
    title: 'Payroll Tax',
    help: "Each center's taxes: the students' and the employer's. PF11 shows more columns.",
    report: taxes,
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

export const cashPage = amountsPage(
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

export const centerChangesPage = verificationPage({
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

export const totalsPage = amountsPage(
  {
    title: 'Payroll Verification',
    help: `The run's totals by center; PF11 shows more columns. PF4 verifies the payroll. Once it is verified, another
      admin finalizes it with PF4.`,
    report: verification,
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
