import { highPartTimeLoads } from '#domain/astra/reporting/loads';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.P1',
  title: 'Part-Time Instructors with 96 or More Points',
  query: highPartTimeLoads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    partTime: column.amount('Part-Time'),
    administrative: column.amount('Admin.'),
    total: column.amount('Total'),
  },
  totals: ['partTime', 'administrative', 'total'],
});
