import { administrativeTasks } from '#domain/astra/reporting/payments';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.AT',
  title: 'Administrative Task Detail',
  query: administrativeTasks,
  columns: {
    ...EMPLOYEE_COLUMNS,
    name: column.text('Name', 24),
    item: column.text('Task', 11),
    title: column.text('Title', 27),
    points: column.amount('Points', 8),
    open: column.amount('Open', 8),
    frozen: column.amount('Frozen', 8),
    released: column.amount('Released', 8),
    paid: column.amount('Paid', 8),
    gross: column.money('Gross', 12),
  },
  totals: ['points', 'open', 'frozen', 'released', 'paid', 'gross'],
});
