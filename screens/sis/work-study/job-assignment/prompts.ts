import {
  availableTo,
  closingWarning,
  likelyPackage,
  lineBefore,
  withAccount,
  withAllocation,
  withDepartment,
  withJob,
  withPackage,
  withRate,
  withSupervisor,
  withTransfer,
  workPeriodOf,
} from '#domain/work-study/positions/edit-draft';
import type { PositionDraft, StudentFile } from '#domain/work-study/positions/student-file';
import { formatPhone, requirePhone } from '#domain/work-study/positions/supervisors';
import { accountWarning, wageWarning } from '#domain/work-study/positions/warnings';
import {
  accountType,
  allocationType,
  formatAccount,
  formatDepartment,
  formatDollars,
  jobCodeType,
  type PackageCode,
  packType,
} from '#domain/work-study/types';
import { field, optional, prompter } from '#forms/kit';
import { formatHundredths, rateType } from '#values/hundredths';
import { text, yesNo } from '#values/value-type';
import { DASHED_WIDTH, departmentField } from '../department-field.ts';
import { ACCOUNTS, approvedJobs, chooseSupervisor, SUPERVISORS } from './searches.ts';

const prompt = prompter<StudentFile, PositionDraft>();

const packOf = (pack: PackageCode | null): string | null => (pack === 'SUMMER' ? 'Summer' : pack);
const accountOf = (line?: PositionDraft): string | undefined =>
  line?.account ? formatAccount(line.account.account) : undefined;

/** Operators' macros answer these in this order, so none may be added, moved or skipped. */
export const PROMPTS = {
  pack: prompt(field('Package', packType), {
    value: (line) => packOf(line.package),
    offer: (context, entry) => packOf(likelyPackage(context, entry)) ?? undefined,
    hint: () => 'Enter the package: A or B for fall and spring, or S for Summer',
    accept: ({ context }, entry, pack) => ({ line: withPackage(context, entry, pack) }),
  }),
  department: prompt(departmentField, {
    value: (line) => line.department && formatDepartment(line.department.department),
    offer({ actor: { departments } }, entry) {
      const likely = departments.length === 1 ? departments[0] : lineBefore(entry)?.department?.department;
      return likely && formatDepartment(likely);
    },
    accept: async ({ context }, entry, number) => ({ line: await withDepartment(context, entry, number) }),
  }),
  jobCode: prompt(field('Job code', jobCodeType), {
    value: (line) => line.job?.jobCode ?? null,
    offer: (_context, entry) => lineBefore(entry)?.job?.jobCode,
    search: approvedJobs,
    accept: async ({ context }, entry, jobCode) => ({ line: await withJob(context, entry, jobCode) }),
  }),
  glAccount: prompt(field('GL Account', accountType, { width: DASHED_WIDTH, search: ACCOUNTS }), {
    value: (line) => accountOf(line) ?? null,
    offer: (_context, entry) => accountOf(lineBefore(entry)),
    async accept({ context }, entry, account) {
      const line = await withAccount(context, entry, account);
      const warning =
        line.account && line.department
          ? accountWarning(line.account, line.department.department)
          : undefined;
      return { line, warning: warning && `Warning: ${warning}` };
    },
  }),
  allocation: prompt(field('Allocation', allocationType, { width: DASHED_WIDTH }), {
    value: (line) => (line.allocation === null ? null : formatDollars(line.allocation)),
    hint: (entry) => `Enter Allocation in whole dollars, up to ${formatDollars(availableTo(entry))}`,
    accept(_visit, entry, allocation) {
      const line = withAllocation(entry, allocation);
      return { line, warning: closingWarning(entry, line) };
    },
  }),
  hourlyRate: prompt(field('Hourly Rate', rateType), {
    value: (line) => (line.hourlyRate === null ? null : formatHundredths(line.hourlyRate)),
    hint: ({ line: { job } }) =>
      job
        ? `Enter Hourly Rate, from ${formatHundredths(job.minRate)} to ${formatHundredths(job.maxRate)}`
        : undefined,
    accept({ context }, entry, rate) {
      const period = workPeriodOf(context, entry);
      const warning = period && wageWarning(context, rate, period);
      return { line: withRate(context, entry, rate), warning: warning && `Warning: ${warning}` };
    },
  }),
  supervisorId: prompt(field('Supervisor', text(130), { search: SUPERVISORS }), {
    value: (line) => line.supervisor?.name ?? null,
    offer: (_context, entry) => lineBefore(entry)?.supervisor?.name,
    hint: () => "Enter the supervisor's last name, a comma and first name, or press PF1",
    async accept(visit, entry, name) {
      const id = await chooseSupervisor(visit, name);
      return id === undefined ? null : { line: await withSupervisor(visit.context, entry, id) };
    },
  }),
  phone: prompt(optional(field('Phone', text(15))), {
    value: (line) => line.phone && formatPhone(line.phone),
    passesOn: /^(Y|N|YES|NO)$/i,
    hint: () => "Enter the supervisor's phone: a four-digit extension, or seven or ten digits",
    accept: ({ context }, { line }, typed) => ({
      line: { ...line, phone: typed && requirePhone(context, typed) },
    }),
  }),
  pay: prompt(optional(field('Transfer to Payroll', yesNo, { width: 3 })), {
    value: (line) => (line.toPayroll === null ? null : yesNo.format(line.toPayroll)),
    offer: () => 'N',
    hint: () => 'Transfer to Payroll: Y sends the position tonight, and N holds it back',
    accept: (_visit, entry, toPayroll) => ({ line: withTransfer(entry, toPayroll ?? false) }),
  }),
};
