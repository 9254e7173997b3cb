import { highOverloads } from '#domain/astra/reporting/loads';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.J1',
  title: 'Instructors with Over 30 Overload Points in the Year',
  query: highOverloads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    fall: column.amount('Fall'),
    spring: column.amount('Spring'),
    summerA: column.amount('Summer A'),
    summerB: column.amount('Summer B'),
    year: column.amount('Year'),
  },
  totals: ['fall', 'spring', 'summerA', 'summerB', 'year'],
});
