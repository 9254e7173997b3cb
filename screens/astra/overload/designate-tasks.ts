import { asCount, editList, flipTo } from '#forms/kit';
import { INSTRUCTOR_KEYS } from '../fields.ts';
import { DESIGNATING, showDistribution } from './designating.ts';
import { loadColumns, loadOverload, OVERLOAD_HEAD, type OverloadView } from './overload-parts.ts';

export default editList({
  code: 'AO.OL.OT',
  title: 'Designate O/L By Tasks (only)',
  heading: 'Overload Designation (Tasks)',
  picture: `${OVERLOAD_HEAD}
Employee: {employeeId}     Year/Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  load: loadOverload,
  rows: (view: OverloadView) => view.rows.filter((row) => row.taskCode),
  ...DESIGNATING,
  columns: loadColumns([
    ['Cat', 3, (row) => row.taskCode],
    ['Num', 3, (row) => asCount(row.taskSequence)],
    ['Description', 28, (row) => row.title],
  ]),
  empty: 'No tasks count toward load in this term. PF5 shows the courses',
  actions: { PF5: flipTo('Crse', 'AO.OL.OA'), PF6: showDistribution },
});
