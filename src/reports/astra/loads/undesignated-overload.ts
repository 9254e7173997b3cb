import { undesignatedOverloads } from '#domain/astra/reporting/loads';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.UO',
  title: 'Undesignated Overload',
  query: undesignatedOverloads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    overload: column.amount('Overload'),
    forPay: column.amount('For Pay'),
    forBank: column.amount('For Bank'),
    undesignated: column.amount('Undesignated'),
  },
  totals: ['overload', 'forPay', 'forBank', 'undesignated'],
});
