import { scopeType } from '#domain/astra/rosters/views';
import { field } from '#forms/kit';
import payrollRoster from '#reports/astra/payroll-roster';
import { reportScreen } from '../../printing/report-screen.ts';
import { payClassField, periodField, qualField } from '../fields.ts';

const scopeField = field('Campus or qual', scopeType, { carry: qualField.carry, search: qualField.search });

export default reportScreen(payrollRoster, {
  title: 'Print Payroll Roster',
  help: `Each roster of the period on a page of its own, with rates, gross pay and signatures, and with anyone
    whose points roll forward instead of being paid.`,
  keys: { payClass: payClassField, scope: scopeField, period: periodField },
  notes: 'Enter a qual, a division, a campus letter or number, or A for all.',
});
