import { bankAccounts, highUnfrozenAccounts } from '#domain/astra/reporting/bank-accounts';
import { overloadActivity } from '#domain/astra/reporting/payments';
import type { TermAndScope } from '#domain/astra/reporting/workloads';
import { COORDINATORS } from '#domain/astra/roles';
import type { Context } from '#domain/site/context';
import { column } from '../report.ts';
import {
  EMPLOYEE_COLUMNS,
  facultyReport,
  PAYMENT_COLUMNS,
  type TermReport,
  termReport,
  WORK_COLUMNS,
} from './term-report.ts';

function balanceList(code: string, title: string, status: 'active' | 'inactive'): TermReport {
  return termReport({
    code,
    title,
    query: async (context: Context, asked: TermAndScope) =>
      (await bankAccounts(context, asked))
        .filter(({ employee }) => employee.status === status)
        .map((account) => ({ ...account, frozen: account.frozen ? 'FROZEN' : '' })),
    columns: {
      ...EMPLOYEE_COLUMNS,
      banked: column.amount('Banked'),
      used: column.amount('Used'),
      reserved: column.amount('Reserved'),
      available: column.amount('Available'),
      value: column.money('Value'),
      scheduled: column.amount('To Be\nPosted'),
      frozen: column.text('Status', 6),
      auditDate: column.text('Audited', 10),
    },
    totals: ['banked', 'used', 'reserved', 'available', 'value', 'scheduled'],
  });
}

export const activeBalances = balanceList('AO.RP.BA', 'Bank Balance (Active)', 'active');

export const inactiveBalances = balanceList('AO.RP.BI', 'Bank Balance (Inactive)', 'inactive');

export const highBalances = termReport({
  code: ['AO.RP.FR', 'AO.DA.UB'],
  title: 'Unfrozen Bank Accounts Over 24 Points',
  query: highUnfrozenAccounts,
  columns: {
    ...EMPLOYEE_COLUMNS,
    available: column.amount('Available'),
    scheduled: column.amount('To Be\nPosted'),
    expected: column.amount('At End\nof Year'),
  },
  totals: ['available', 'scheduled', 'expected'],
});

export const overloadActivityReport = facultyReport({
  code: 'AO.DA.TO',
  title: 'Term Overload Activity',
  roles: COORDINATORS,
  query: overloadActivity,
  columns: {
    ...EMPLOYEE_COLUMNS,
    item: WORK_COLUMNS.item,
    points: column.amount('Points', 8),
    forPay: column.amount('For Pay', 8),
    forBank: column.amount('For Bank', 8),
    ...PAYMENT_COLUMNS,
  },
  totals: ['points', 'forPay', 'forBank', 'open', 'frozen', 'released', 'paid', 'gross'],
});
