import { VIEWERS } from '#domain/saas/roles';
import { placements } from '#domain/saas/student/records';
import { asHours, asMoney, browseList, tell } from '#forms/kit';
import { FOOT, HEAD, labelled, loadPage, showHead, STUDENT_KEYS, turnPages } from './page-parts.ts';

export default browseList({
  code: 'SA.SI.PL',
  title: 'Placements',
  roles: VIEWERS,
  help: `Where the student was placed after leaving, the latest first. ENTER on a line shows the agency, the
    specialist and the dates on which it was reported, verified and approved.`,
  picture: `${HEAD}
...
${FOOT}`,
  keys: STUDENT_KEYS,
  load: (context, { studentId }) => loadPage(context, studentId, placements),
  show: (page) => showHead(page),
  rows: (page) => page.content,
  columns: [
    ['Placed Date', 11, (each) => each.placedDate],
    ['Type', 10, (each) => each.type],
    ['Status', 12, (each) => each.status],
    ['Job Title', 24, (each) => each.jobTitle],
    ['Hours', 6, (each) => asHours(each.hours)],
    ['Hourly Wage', 11, (each) => asMoney(each.hourlyWage)],
  ],
  empty: 'This student has no placement',
  select: (visit, each) =>
    tell(
      visit,
      'Placement',
      labelled({
        'Job Title': each.jobTitle,
        'Agency ID': each.agencyId,
        'CT Specialist': each.ctSpecialist,
        'Report Date': each.reportDate,
        'Verified Date': each.verifiedDate,
        'Approved Date': each.approvedDate,
      }),
    ),
  actions: turnPages('DS', 'SE'),
});
