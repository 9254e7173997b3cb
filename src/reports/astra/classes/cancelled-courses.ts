import { teachingCancelled } from '#domain/astra/reporting/classes';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport, WORK_COLUMNS } from '../term-report.ts';

export default termReport({
  code: 'AO.RP.IC',
  title: 'Instructors of Cancelled Courses',
  query: teachingCancelled,
  columns: {
    ...EMPLOYEE_COLUMNS,
    ...WORK_COLUMNS,
    glCode: column.text('G.L.', 5),
    points: column.amount('Points'),
  },
  totals: ['points'],
});
