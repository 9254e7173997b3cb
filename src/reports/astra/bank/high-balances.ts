import { highUnfrozenAccounts } from '#domain/astra/reporting/bank-accounts';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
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
