import backouts from '#reports/saas/payroll/backouts';
import { reportScreen } from '../../../printing/report-screen.ts';

export default reportScreen(backouts, {
  help: `The payments that approved data corrections and enrollments in error have backed out, in order of
    approval, with the amounts as they had been paid.`,
  notes: '  Leave the fields blank for all.',
});
