import { priorOverloads } from '#domain/astra/reporting/loads';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.PY',
  title: 'Overload of Prior Terms',
  query: priorOverloads,
  columns: {
    ...EMPLOYEE_COLUMNS,
    term: column.text('Year/\nTerm', 5),
    overload: column.amount('Overload'),
    forPay: column.amount('For Pay'),
    forBank: column.amount('For Bank'),
    undesignated: column.amount('Undesignated'),
  },
  totals: ['overload', 'forPay', 'forBank', 'undesignated'],
});
