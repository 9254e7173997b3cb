import { nameKey } from '#domain/records/search';
import type { Context } from '#domain/site/context';
import { searchStudents, studentName } from '#domain/records/students';
import type { PositionEntry } from '#domain/work-study/positions/edit-draft';
import { NO_SUCH_STUDENT } from '#domain/work-study/positions/student-file';
import { refuseSupervisor, searchSupervisors } from '#domain/work-study/positions/supervisors';
import { searchAccounts } from '#domain/work-study/setup/accounts';
import { jobsOfDepartment } from '#domain/work-study/setup/jobs';
import { chooseFromList, type Found, type Search, type Visit } from '#forms/kit';
import { formatHundredths } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { fit } from '#values/text';
import { SEARCHED } from '../../fields.ts';

function namesFound(typed: string, choices: Found['choices']): Found {
  const [match, another] = choices.filter(
    ({ value, label }) => nameKey(label) === nameKey(typed) || value === typed,
  );
  return { choices, exact: another ? undefined : match?.value };
}

export async function studentsNamed(context: Context, name: string): Promise<Found> {
  const students = await searchStudents(context, name, SEARCHED);
  if (students.length === 0) refuse(NO_SUCH_STUDENT);
  return namesFound(
    name,
    students.map((student) => ({ value: student.studentId, label: studentName(student) })),
  );
}

export const ACCOUNTS: Search = {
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

export const SUPERVISORS: Search = { title: 'Employees', prompt: 'Last name, first', find: supervisorsLike };

/** The employee's id, from a numbered list if the name fits several. Undefined when the operator leaves the list. */
export async function chooseSupervisor(visit: Visit, name: string): Promise<string | undefined> {
  const { choices, exact } = namesFound(name, await supervisorsLike(visit.context, name));
  if (choices.length === 0) refuseSupervisor(name);
  const only = choices.length === 1 ? choices[0]?.value : exact;
  return only ?? (await chooseFromList(visit, `Employees like ${name}`, choices)).chosen[0];
}

export function approvedJobs({ subject, line }: PositionEntry): Search {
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
