import { cancelledCourses } from '#reports/astra/classes';
import { termReportScreen } from '../term-report-screen.ts';

export default termReportScreen(cancelledCourses, {
  title: 'Instrs. / Canceled Courses',
  help: `Instructors who are still assigned to a cancelled class. They go on being paid for it until the
    assignment is deleted on AO.AS.DC, or given a last day on AO.AS.LD.`,
});
