import { editList, flipTo, optional } from '#forms/kit';
import { employeeField, referenceField, termField } from '../fields.ts';
import { DESIGNATING, showDistribution } from './designating.ts';
import { COURSE_COLUMNS, loadCourses, OVERLOAD_HEAD, type OverloadView } from './overload-parts.ts';

/** Carried apart from other references: a class from an earlier screen would hide the employee's others. */
const courseField = optional({ ...referenceField, label: 'Course Id', carry: 'overload course' });

export default editList({
  code: 'AO.OL.OA',
  title: 'Designate O/L By Employee Courses',
  heading: 'Overload Designation (Courses)',
  picture: `${OVERLOAD_HEAD}
Employee: {employeeId}     Year/Term: {term}     Course Id: {reference}`,
  keys: { employeeId: employeeField, term: termField, reference: courseField },
  load: loadCourses,
  rows: (view: OverloadView) => view.rows,
  ...DESIGNATING,
  columns: COURSE_COLUMNS,
  empty: 'No courses in this term. PF5 shows the tasks',
  actions: { PF5: flipTo('Task', 'AO.OL.OT'), PF6: showDistribution },
});
