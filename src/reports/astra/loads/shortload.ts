import { shortLoads } from '#domain/astra/reporting/loads';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.SO',
  title: 'Shortload Report',
  query: shortLoads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    load: column.amount('Contract\nLoad'),
    inLoad: column.amount('Assigned'),
    short: column.amount('Short'),
  },
  totals: ['load', 'inLoad', 'short'],
});
