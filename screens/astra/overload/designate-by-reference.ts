import { editList, flipTo, optional } from '#forms/kit';
import { campusField, employeeField, referenceField, termField } from '../fields.ts';
import { DESIGNATING, showDistribution } from './designating.ts';
import { COURSE_COLUMNS, loadCourses, OVERLOAD_HEAD, type OverloadView } from './overload-parts.ts';

export default editList({
  code: 'AO.OL.OS',
  title: 'Designate O/L By Course Reference',
  heading: 'Overload Designation (Courses)',
  picture: `${OVERLOAD_HEAD}
Employee: {employeeId}   Year/Term: {term}    Course Id: {campus} {reference}`,
  keys: {
    employeeId: employeeField,
    term: termField,
    campus: optional(campusField),
    reference: referenceField,
  },
  load: loadCourses,
  rows: (view: OverloadView) => view.rows,
  ...DESIGNATING,
  columns: COURSE_COLUMNS,
  actions: { PF5: flipTo('Task', 'AO.OL.OT'), PF6: showDistribution },
});
