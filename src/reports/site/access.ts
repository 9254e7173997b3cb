import { listUsers, type User } from '#domain/access/users';
import { disclosures } from '#domain/audit/disclosures';
import { addDays, dayType } from '#values/day';
import { formatMoment } from '#values/moment';
import { wrap } from '#values/text';
import { column, defineDocument, parameter, table } from '../report.ts';

const USUAL_DAYS = 90;
const RIGHTS_WIDTH = 68;

function rightsOf({ roles, quals, departments, campuses, employeeId, studentId }: User): string {
  const lists = {
    quals,
    departments,
    campuses,
    employee: [employeeId ?? []].flat(),
    student: [studentId ?? []].flat(),
  };
  const limits = Object.entries(lists).flatMap(([name, values]) =>
    values.length > 0 ? `${name} ${values.join(' ')}` : [],
  );
  return [roles.join(' '), ...limits].join('; ');
}

const WHO_AND_WHEN = { userId: column.text('Userid', 20), when: column.text('When', 16) };

export const accessReport = defineDocument({
  code: 'SM.AC',
  title: 'Access Report',
  roles: ['admin'],
  parameters: {
    from: parameter('From', dayType, ({ now }) => addDays(now.day, -USUAL_DAYS)),
    to: parameter('To', dayType, ({ now }) => now.day),
  },
  query: async (context, { from, to }) => ({
    users: (await listUsers(context)).map((user) => ({
      ...user,
      lastSignOn: user.lastSignOn ? formatMoment(user.lastSignOn) : 'never',
      rights: rightsOf(user),
    })),
    seen: (await disclosures(context, from, to)).map((each) => ({ ...each, when: formatMoment(each.at) })),
  }),
  parts: ({ users, seen }, { from, to }) => [
    table(users, {
      title: 'Users. One with no quals, departments or campuses named works in all of them',
      columns: {
        userId: column.text('Userid', 20),
        state: column.text('State', 14),
        lastSignOn: column.text('Last Sign-on', 16),
        rights: column.text('Rights', RIGHTS_WIDTH),
      },
      // Rights that do not fit their column are printed in full below, so that nobody seems to have fewer than they do.
      under: ({ rights }) =>
        rights.length > RIGHTS_WIDTH ? wrap(`In full: ${rights}`, 120).map((line) => `    ${line}`) : [],
    }),
    table(
      seen
        .filter(({ action }) => action === 'view')
        .map((each) => ({ ...each, whose: each.record.replace(/ ssn$/, '') })),
      {
        title: `Whole SSNs shown, ${from} to ${to}`,
        columns: { ...WHO_AND_WHEN, whose: column.text('Whose', 40) },
      },
    ),
    table(
      seen.filter(({ action }) => action !== 'view'),
      {
        title: `Files exported or downloaded, ${from} to ${to}`,
        columns: {
          ...WHO_AND_WHEN,
          action: column.text('Action', 8),
          record: column.text('File', 34),
          detail: column.text('Detail', 46),
        },
      },
    ),
  ],
});
