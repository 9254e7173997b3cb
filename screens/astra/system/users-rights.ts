import { type Role, ROLES } from '#domain/access/actor';
import { rightsOf } from '#domain/access/user-list';
import { userIdType } from '#domain/access/user-row';
import { addUser, changeRights } from '#domain/access/users';
import { field, form, optional, tabAfter, tick } from '#forms/kit';
import { employeeField } from '../fields.ts';
import { textLines } from './text-lines.ts';
import { giveOneTimePassword } from './users-password.ts';

/** The picture's name for each role's box. */
const BOXES = {
  admin: 'ad',
  operator: 'op',
  'astra-viewer': 'av',
  'astra-clerk': 'ac',
  'astra-coordinator': 'ao',
  'astra-payroll': 'ap',
  'cws-department': 'cd',
  'aid-officer': 'fa',
  'saas-viewer': 'sv',
  'saas-submitter': 'ss',
  'saas-approver': 'sa',
  'saas-superuser': 'su',
} as const satisfies Record<Role, string>;

function byBox<T>(valueOf: (role: Role) => T): Record<(typeof BOXES)[Role], T> {
  return Object.fromEntries(ROLES.map((role) => [BOXES[role], valueOf(role)])) as ReturnType<typeof byBox<T>>;
}

const quals = textLines('Quals', 65, ['quals', 'quals2', 'quals3']);
const departments = textLines('Departments', 65, ['departments', 'departments2', 'departments3']);
const words = (line: string): string[] => line.match(/[^\s,]+/g) ?? [];

/** Opened from the list of users, whose title and help it goes by. */
export const userRights = form({
  code: 'AO.SY.US',
  title: 'Users and Roles',
  roles: ['admin'],
  help: '',
  picture: `

Roles (X)    {ad} admin               {op} operator
             {av} astra-viewer        {ac} astra-clerk
             {ao} astra-coordinator   {ap} astra-payroll
             {cd} cws-department      {fa} aid-officer
             {sv} saas-viewer         {ss} saas-submitter
             {sa} saas-approver       {su} saas-superuser

Employee Id: {employeeId}

Quals:       {quals                                                          }
(blank: all) {quals2                                                         }
             {quals3                                                         }

Departments: {departments                                                    }
(blank: all) {departments2                                                   }
             {departments3                                                   }
...
Userid:      {userId            }`,
  keys: { userId: tabAfter(field('Userid', userIdType, { carry: 'user' })) },
  fields: {
    ...byBox(tick),
    employeeId: optional({ ...employeeField, carry: undefined }),
    ...quals.fields,
    ...departments.fields,
  },
  load: async (context, { userId }) => ({ userId, rights: await rightsOf(context, userId) }),
  values: ({ rights }) => ({
    ...byBox((role) => rights?.roles.includes(role) ?? false),
    employeeId: rights?.employeeId ?? null,
    ...quals.split(rights?.quals.join(' ') ?? ''),
    ...departments.split(rights?.departments.join(' ') ?? ''),
  }),
  hint: ({ userId, rights }) =>
    rights ? `Change ${userId} and press ENTER` : `${userId} is new. Mark the roles and press ENTER to add`,
  async save(visit, typed, { userId, rights }) {
    const wanted = {
      roles: ROLES.filter((role) => typed[BOXES[role]]),
      employeeId: typed.employeeId,
      quals: words(quals.join(typed, rights?.quals.join(' ') ?? '')),
      departments: words(departments.join(typed, rights?.departments.join(' ') ?? '')),
    };
    if (rights)
      return `User ${userId} is ${await visit.change((change) => changeRights(change, userId, wanted))}`;
    await giveOneTimePassword(visit, userId, (change, credentials) =>
      addUser(change, { ...wanted, ...credentials }),
    );
    return `Added user ${userId}`;
  },
});
