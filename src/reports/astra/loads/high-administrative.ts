import { highAdministrativeLoads } from '#domain/astra/reporting/loads';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';
import { YEAR_COLUMNS, YEAR_TOTALS } from './year-columns.ts';

export default termReport({
  code: 'AO.RP.AD',
  title: 'Employees with Over 40 Administrative Points in the Year',
  query: highAdministrativeLoads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    payClass: column.text('Pay\nClass', 2),
    ...YEAR_COLUMNS,
  },
  totals: YEAR_TOTALS,
});
