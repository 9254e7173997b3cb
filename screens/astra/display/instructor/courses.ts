import { instructorCourses } from '#domain/astra/assignments/views';
import { VIEWERS } from '#domain/astra/roles';
import { asDay, asPoints, browseList, flipTo } from '#forms/kit';
import { shortTerm } from '#values/term';
import { INSTRUCTOR_KEYS } from '../../fields.ts';
import { showTotals, TOTALS_HEAD } from '../../instructor-head.ts';

export default browseList({
  code: 'AO.DI.IC',
  title: 'Instr. Course Assignments',
  heading: 'Employee Course Assignment Display',
  roles: VIEWERS,
  help: `Every course that one instructor teaches in a term, in any qual. TT marks a team-taught class, CrsPt is
    the points assigned and OvlPt the part designated as overload. Action is the day of the last change.

    The totals give the points in load, overload and part-time, for the term and for the academic year.

    PF4 shows the class under the cursor with all its instructors, PF5 the tasks and PF6 the comments.`,
  picture: `${TOTALS_HEAD}

...
Employee Id: {employeeId}     Year/Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  load: (context, { employeeId, term }) => instructorCourses(context, employeeId, term),
  show: (view) => showTotals(view),
  rows: (view) => view.courses,
  columns: [
    ['Qual1', 6, (course) => course.qual],
    ['G/LVar', 6, (course) => course.glCode],
    ['YY-T', 4, (course) => shortTerm(course.term)],
    ['Cam', 3, (course) => course.campus],
    ['Ref.#', 6, (course) => course.reference],
    ['TT', 2, (course) => (course.teamTaught ? 'X' : '')],
    ['Course', 10, (course) => course.course],
    ['Start', 6, (course) => asDay(course.startDate, 'MMDDYY')],
    ['End', 6, (course) => asDay(course.endDate, 'MMDDYY')],
    ['CrsPt', 6, (course) => asPoints(course.points)],
    ['OvlPt', 6, (course) => asPoints(course.overloadPoints)],
    ['Action', 6, (course) => asDay(course.changedOn, 'MMDDYY')],
  ],
  empty: 'No Course Assignments Found',
  hint: 'Position cursor & press PF4 to select by REF#',
  actions: {
    PF4: {
      label: 'ASGN',
      onRow: (visit, { campus, reference }) => visit.switchTo('AO.DI.CA', { campus, reference }),
    },
    PF5: flipTo('Task', 'AO.DI.IT'),
    PF6: flipTo('Comm', 'AO.DI.CO'),
  },
});
