import authorizers from '#reports/astra/signers/authorizers';
import { routedReportScreen } from '../../../printing/routed-report-screen.ts';

export default routedReportScreen(authorizers, {
  title: 'Print Authorizers Report',
  help: `For each qual, who may prepare and authorize its rosters, and any place that nobody holds. PINs are never printed.`,
  notes: 'Enter a qual, a division, a campus letter or number, or A for all.',
});
