import { COORDINATORS } from '#domain/astra/roles';
import { addCourses } from '../../assignments/courses/add-by-employee.ts';

export default addCourses(
  {
    code: 'AO.DA.OP.AE',
    title: 'Override: Assign New Classes',
    roles: COORDINATORS,
    help: `Type the campus, reference and points of each class on a blank line and press ENTER. The points may pass the
      class's own. The employee's limits still hold: AO.DA.IL raises them.

      Each override adds a comment with code 05 to the instructor's term.`,
  },
  { override: true },
);
