import { VIEWERS } from '#domain/saas/roles';
import { type Separation, separations } from '#domain/saas/student/records';
import { browseList, tell } from '#forms/kit';
import {
  FOOT,
  HEAD,
  labelled,
  loadPage,
  oneLine,
  showHead,
  STUDENT_KEYS,
  turnPages,
  yesOrNo,
} from './page-parts.ts';

function details(separation: Separation): string[] {
  return labelled({
    'Disciplinary/Medical Code': separation.reasonCode,
    'MSWR Separation': yesOrNo(separation.type === 'MSWR'),
    'MSWR Final Date': separation.mswrFinalDate,
    'MSWR Term Readjustment': separation.mswrReadjustment,
    'Recommended Admission': separation.recommendedAdmission,
    'To the Same Center': separation.sameCenter,
    'Transferred to Center': separation.transferredToCenter,
    'Send Final Pay To': separation.sendTo,
    Address: oneLine(separation),
    'Placement Agency': separation.placementAgency,
    'Placement Address': separation.placementAddress,
  });
}

export default browseList({
  code: 'SA.SI.SE',
  title: 'Separations',
  roles: VIEWERS,
  help: `Each separation and transfer of the student, the latest first. A graduate has earned a diploma or
    its equivalent (HSD), completed career technical training (CTT), or both.

    ENTER on a line shows the rest: where the final pay goes, the placement agency, and the MSWR dates.`,
  picture: `${HEAD}
...
${FOOT}`,
  keys: STUDENT_KEYS,
  load: (context, { studentId }) => loadPage(context, studentId, separations),
  show: (page) => showHead(page),
  rows: (page) => page.content,
  columns: [
    ['Separation\nDate', 10, (each) => each.date],
    ['Separation\nType', 14, (each) => each.type],
    ['Entered', 10, (each) => each.enteredDate],
    ['Graduate', 8, (each) => yesOrNo(each.hsd || each.ctt)],
    ['HSD', 3, (each) => yesOrNo(each.hsd)],
    ['CTT', 3, (each) => yesOrNo(each.ctt)],
    ['Zero\nTolerance', 9, (each) => yesOrNo(each.zeroTolerance)],
    ['', 9, (each) => (each.cancelled ? 'Cancelled' : '')],
  ],
  empty: 'This student has no separation',
  select: (visit, each) => tell(visit, `Separation of ${each.date}`, details(each)),
  actions: turnPages('PL', 'CH'),
});
