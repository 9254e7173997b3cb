import { highAdministrativeLoads } from '#domain/astra/reporting/loads';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.AD',
  title: 'Employees with Over 40 Administrative Points in the Year',
  query: highAdministrativeLoads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    payClass: column.text('Pay\nClass', 2),
    fall: column.amount('Fall'),
    spring: column.amount('Spring'),
    summerA: column.amount('Summer A'),
    summerB: column.amount('Summer B'),
    year: column.amount('Year'),
  },
  totals: ['fall', 'spring', 'summerA', 'summerB', 'year'],
});
