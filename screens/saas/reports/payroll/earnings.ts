import earnings from '#reports/saas/payroll/earnings';
import { runReportScreen } from './run-report-screen.ts';

export default runReportScreen(
  earnings,
  `Each center's earnings by code for one run, and for the month, quarter and year to its bank effective
    date. Totals by code and by type of center follow.`,
);
