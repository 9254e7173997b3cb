import { highOverloads } from '#domain/astra/reporting/loads';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';
import { YEAR_COLUMNS, YEAR_TOTALS } from './year-columns.ts';

export default termReport({
  code: 'AO.RP.J1',
  title: 'Instructors with Over 30 Overload Points in the Year',
  query: highOverloads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    ...YEAR_COLUMNS,
  },
  totals: YEAR_TOTALS,
});
