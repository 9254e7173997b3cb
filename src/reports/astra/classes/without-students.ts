import { teachingNobody } from '#domain/astra/reporting/classes';
import { COORDINATORS } from '#domain/astra/roles';
import { column } from '../../report.ts';
import { EMPLOYEE_COLUMNS, termReport } from '../term-report.ts';

export default termReport({
  code: 'AO.DA.NS',
  title: 'Courses Without Students',
  roles: COORDINATORS,
  query: teachingNobody,
  columns: {
    campus: column.text('Cmps', 3),
    reference: column.text('Ref#', 6),
    course: column.text('Course', 9),
    ...EMPLOYEE_COLUMNS,
    points: column.amount('Points'),
  },
  totals: ['points'],
});
