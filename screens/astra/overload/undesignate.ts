import { undesignateOverload } from '#domain/astra/overload/designate';
import { CLERKS } from '#domain/astra/roles';
import { changeEach, editList, letter } from '#forms/kit';
import { formatHundredths, sumOf } from '#values/hundredths';
import { INSTRUCTOR_KEYS } from '../fields.ts';
import { showDistribution } from './designating.ts';
import {
  COURSE_COLUMNS,
  loadOverload,
  OVERLOAD_HEAD,
  type OverloadView,
  showOverload,
} from './overload-parts.ts';

export default editList({
  code: 'AO.OL.UA',
  title: 'Undesignate O/L By Employee Assigns',
  heading: 'Undesignate Overload',
  roles: CLERKS,
  help: `Type D beside each course or task whose designation is to go, and press ENTER. The assignment itself stays,
    and its points can be designated again on OA, OS or OT.

    Only points in open pay periods come back. What is frozen, released or paid stays designated.`,
  picture: `${OVERLOAD_HEAD}
Employee: {employeeId}     Year/Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  load: loadOverload,
  show: (view) => showOverload(view, "'D' to Delete the designation."),
  rows: (view: OverloadView) => view.rows.filter((row) => row.designatedOn),
  identify: (row) => row.assignmentId,
  inputs: { choice: letter('Place', 'D') },
  editable: (row) => row.changeable,
  columns: COURSE_COLUMNS,
  empty: 'No overload is designated in this term',
  actions: { PF6: showDistribution },
  async save(visit, edits) {
    const results = await changeEach(visit, edits, (change, { row }) =>
      undesignateOverload(change, row.assignmentId),
    );
    const stays = sumOf(results, (result) => result.stays);
    const rest = stays > 0 ? `. ${formatHundredths(stays)} points in closed periods stay` : '';
    return `Assignment(s) has been updated${rest}`;
  },
});
