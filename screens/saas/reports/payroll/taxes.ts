import taxes from '#reports/saas/payroll/taxes';
import { runReportScreen } from './run-report-screen.ts';

export default runReportScreen(
  taxes,
  `Each center's wages and taxes in one run, then the employee's and employer's portions and the total to
    deposit.`,
);
