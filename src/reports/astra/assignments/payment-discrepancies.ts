import { overpayments } from '#domain/astra/reporting/payments';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport, WORK_COLUMNS } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.PD',
  title: 'Payment Discrepancies',
  query: overpayments,
  columns: {
    ...EMPLOYEE_COLUMNS,
    item: WORK_COLUMNS.item,
    cause: column.text('Cause', 19),
    assigned: column.amount('Assigned', 8),
    paid: column.amount('Paid', 8),
    released: column.amount('Released', 8),
    pending: column.amount('Pending', 8),
    overpaid: column.amount('Overpaid', 8),
    gross: column.money('Gross', 12),
  },
  totals: ['assigned', 'paid', 'released', 'pending', 'overpaid', 'gross'],
});
