import { COORDINATORS } from '#domain/astra/roles';
import { changeCoursePoints } from '../../assignments/courses/change-points.ts';

export default changeCoursePoints(
  {
    code: 'AO.DA.OP.CP',
    title: 'Override: Change Assigned Points',
    roles: COORDINATORS,
    help: `TAB to each course to change, type its new points and press ENTER. They may pass the Course Points. The
      employee's limits still hold: AO.DA.IL raises them.

      Each override adds a comment with code 05 to the instructor's term.`,
  },
  { override: true },
);
