import { overloadActivity } from '#domain/astra/reporting/payments';
import { COORDINATORS } from '#domain/astra/roles';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport, WORK_COLUMNS } from '../term-report.ts';

export default termReport({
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
    open: column.amount('Open', 8),
    frozen: column.amount('Frozen', 8),
    released: column.amount('Released', 8),
    paid: column.amount('Paid', 8),
    gross: column.money('Gross', 12),
  },
  totals: ['points', 'forPay', 'forBank', 'open', 'frozen', 'released', 'paid', 'gross'],
});
