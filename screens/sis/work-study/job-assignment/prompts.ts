import type { Context } from '#domain/site/context';
import {
  closingWarning,
  type Entry,
  withAccount,
  withAllocation,
  withDepartment,
  withJob,
  withPackage,
  withRate,
  withSupervisor,
  withTransfer,
} from '#domain/work-study/positions/entering';
import { formatPhone, requirePhone } from '#domain/work-study/positions/phone';
import type { Line, StudentFile } from '#domain/work-study/positions/student-file';
import { refuseSupervisor, searchSupervisors } from '#domain/work-study/positions/supervisors';
import { searchAccounts } from '#domain/work-study/setup/accounts';
import { jobsOfDepartment } from '#domain/work-study/setup/jobs';
import {
  accountType,
  allocationType,
  formatAccount,
  formatDepartment,
  formatDollars,
  jobCodeType,
  packType,
} from '#domain/work-study/types';
import { chooseFromList, field, type Found, optional, prompter, type Search } from '#forms/kit';
import { formatHundredths, rateType } from '#values/hundredths';
import { fit } from '#values/text';
import { text, yesNo } from '#values/value-type';
import { SEARCHED } from '../../fields.ts';
import { DASHED_WIDTH, departmentField } from '../parts.ts';
import { namesFound } from './names-found.ts';

const prompt = prompter<StudentFile, Line>();

const ACCOUNTS: Search = {
  title: 'GL accounts',
  prompt: 'Name or number',
  find: async (context, typed) =>
    (await searchAccounts(context, typed, SEARCHED)).map(({ account, name, status }) => ({
      value: account,
      label: `${status}  ${name}`,
    })),
};

async function supervisorsLike(context: Context, typed: string): Promise<Found['choices']> {
  const found = await searchSupervisors(context, typed, SEARCHED);
  return found.map(({ employeeId, name }) => ({ value: employeeId, label: name }));
}

function approvedJobs({ subject, line }: Entry): Search {
  return {
    title: 'Approved jobs',
    async find(context) {
      const jobs = line.department
        ? await jobsOfDepartment(context, subject.year, line.department.department)
        : [];
      return jobs.map(({ jobCode, title, minRate, maxRate, filled, openings }) => ({
        value: jobCode,
        label: `${fit(title, 28)} ${formatHundredths(minRate)}-${formatHundredths(maxRate)}, ${filled} of ${openings} filled`,
      }));
    },
  };
}

/** Operators' macros answer these in this order, so none may be added, moved or skipped. */
export const PROMPTS = {
  pack: prompt(field('Package', packType, { help: 'A or B for fall and spring, or Summer. S will do.' }), {
    value: (line) => (line.package === 'SUMMER' ? 'Summer' : line.package),
    offer: () => 'A',
    accept: ({ context }, entry, pack) => ({ line: withPackage(context, entry, pack) }),
  }),
  department: prompt(departmentField, {
    value: (line) => line.department && formatDepartment(line.department.department),
    offer: ({ actor }) =>
      actor.departments.length === 1 ? formatDepartment(actor.departments.join()) : undefined,
    accept: async ({ context }, entry, number) => ({ line: await withDepartment(context, entry, number) }),
  }),
  jobCode: prompt(field('Job code', jobCodeType), {
    value: (line) => line.job?.jobCode ?? null,
    search: approvedJobs,
    accept: async ({ context }, entry, jobCode) => ({ line: await withJob(context, entry, jobCode) }),
  }),
  glAccount: prompt(field('GL Account', accountType, { width: DASHED_WIDTH, search: ACCOUNTS }), {
    value: (line) => line.account && formatAccount(line.account.account),
    accept: async ({ context }, entry, account) => ({ line: await withAccount(context, entry, account) }),
  }),
  allocation: prompt(field('Allocation', allocationType, { width: DASHED_WIDTH }), {
    value: (line) => (line.allocation === null ? null : formatDollars(line.allocation)),
    accept(_visit, entry, allocation) {
      const line = withAllocation(entry, allocation);
      return { line, warning: closingWarning(entry, line) };
    },
  }),
  hourlyRate: prompt(field('Hourly Rate', rateType), {
    value: (line) => (line.hourlyRate === null ? null : formatHundredths(line.hourlyRate)),
    accept: (_visit, entry, rate) => ({ line: withRate(entry, rate) }),
  }),
  supervisorId: prompt(
    field('Supervisor', text(130), {
      search: { title: 'Employees', prompt: 'Last name, first', find: supervisorsLike },
    }),
    {
      value: (line) => line.supervisor?.name ?? null,
      async accept(visit, entry, name) {
        const { choices, exact } = namesFound(name, await supervisorsLike(visit.context, name));
        if (choices.length === 0) refuseSupervisor(name);
        const only = choices.length === 1 ? choices[0]?.value : exact;
        const id = only ?? (await chooseFromList(visit, `Employees like ${name}`, choices)).chosen[0];
        return id === undefined ? null : { line: await withSupervisor(visit.context, entry, id) };
      },
    },
  ),
  phone: prompt(
    optional(field('Phone', text(15), { help: 'Four digits for an extension, or else seven or ten.' })),
    {
      value: (line) => line.phone && formatPhone(line.phone),
      accept: ({ context }, { line }, typed) => ({
        line: { ...line, phone: typed && requirePhone(context, typed) },
      }),
    },
  ),
  pay: prompt(
    optional(
      field('Transfer to Payroll', yesNo, { width: 3, help: 'Y sends the position to payroll tonight.' }),
    ),
    {
      value: (line) => (line.toPayroll === null ? null : yesNo.format(line.toPayroll)),
      offer: () => 'N',
      accept: (_visit, entry, toPayroll) => ({ line: withTransfer(entry, toPayroll ?? false) }),
    },
  ),
};
