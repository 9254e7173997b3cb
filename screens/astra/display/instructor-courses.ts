import { instructorCourses } from '#domain/astra/assignments/views';
import { VIEWERS } from '#domain/astra/roles';
import { asDay, asPoints, browseList } from '#forms/kit';
import { employeeField, termField } from '../fields.ts';
import { showTotals, TOTALS_HEAD } from '../instructor-head.ts';

export default browseList({
  code: 'AO.DI.IC',
  title: 'Instr. Course Assignments',
  heading: 'Employee Course Assignment Display',
  roles: VIEWERS,
  help: `Every course that one instructor teaches in a term, in any qual. TT marks a team-taught class, CrsPt is
    the points assigned and OvlPt the part designated as overload. Action is the day of the last change.

    The totals give the points in load, overload and part-time, for the term and for the academic year.`,
  picture: `${TOTALS_HEAD}

...
Employee Id: {employeeId}     Year/Term: {term}`,
  keys: { employeeId: employeeField, term: termField },
  load: async (context, { employeeId, term }) => ({
    ...(await instructorCourses(context, employeeId, term)),
    term,
  }),
  show: (view) => showTotals(view),
  rows: (view) => view.courses,
  columns: [
    ['Qual1', 6, (course) => course.qual],
    ['G/LVar', 6, (course) => course.glCode],
    ['YY-T', 4, ({ term }) => `${term.slice(2, 4)}-${term.slice(4)}`],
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
});
