import allotments from '#reports/saas/checks/allotments';
import approved from '#reports/saas/checks/approved';
import exceptions from '#reports/saas/checks/exceptions';
import outstanding from '#reports/saas/checks/outstanding';
import register from '#reports/saas/checks/register';
import reissued from '#reports/saas/checks/reissued';
import returned from '#reports/saas/checks/returned';
import termination from '#reports/saas/checks/termination';
import { reportScreen } from '../../printing/report-screen.ts';

const LATEST = '  Leave the fields blank for the latest payroll. The dates are check dates.';
const allBy = (dates: string): string => `  Leave the fields blank for all. The dates are those of ${dates}.`;

export default [
  reportScreen(allotments, {
    help: 'The allotment checks of a pay period, with each student and allottee. It is empty until they are printed.',
    notes: LATEST,
  }),
  reportScreen(approved, {
    help: 'Manual checks and reissues that are approved and not yet printed, in order of approval.',
    notes: allBy('approval'),
  }),
  reportScreen(exceptions, {
    help: 'Payments by the bank that do not agree with the register and are not yet resolved on SA.RC.EX.',
    notes: allBy('the import'),
  }),
  reportScreen(register, {
    help: `The Regular and Bonus checks of a pay period, or those of the Check type given. It is empty until they are
      printed. For any other list of checks, filter SA.CR and press PF9.`,
    notes: LATEST,
  }),
  reportScreen(reissued, {
    help: 'Replacement checks that were printed, with the old check and address, under a cover sheet to sign.',
    notes: allBy('the new checks'),
  }),
  reportScreen(returned, {
    help: 'Checks that came back, with the reason, whether or not they have since been reissued.',
    notes: allBy('the return'),
  }),
  reportScreen(termination, {
    help: 'The checks and statements of a Termination payroll: those for students, then those for each placer agency.',
    notes: LATEST,
  }),
  reportScreen(outstanding, {
    help: `The checks that were still open at the end of a day, under a proof that cleared, voided and open add up to
      all that was issued by then. Expired checks are still owed, and count as open.`,
  }),
];
