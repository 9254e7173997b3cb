import { instructorsByQual } from '#domain/astra/reporting/loads';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.FA',
  title: 'Faculty Assignment Summary',
  query: instructorsByQual,
  columns: {
    ...EMPLOYEE_COLUMNS,
    payClass: column.text('Pay\nClass', 2),
    load: column.amount('Contract\nLoad'),
    inLoad: column.amount('In Load'),
    overload: column.amount('Overload'),
    partTime: column.amount('Part-Time'),
    administrative: column.amount('Admin.'),
    total: column.amount('Total'),
  },
  totals: ['load', 'inLoad', 'overload', 'partTime', 'administrative', 'total'],
});
