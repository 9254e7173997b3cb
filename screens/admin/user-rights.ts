import { type Role, ROLES } from '#domain/access/actor';
import { hashPassword, oneTimePassword } from '#domain/access/passwords';
import {
  addUser,
  changeRights,
  limitWarnings,
  type NewUser,
  type Rights,
  rightsOf,
} from '#domain/access/users';
import { userIdType } from '#domain/access/stored-users';
import { studentIdType } from '#domain/records/students';
import type { Change } from '#domain/site/context';
import { ask, field, form, optional, tabAfter, tell, tick, type Visit } from '#forms/kit';
import { refuse } from '#values/refusal';
import { text } from '#values/value-type';
import { employeeField } from '../astra/fields.ts';

type Credentials = Pick<NewUser, 'userId' | 'passwordHash' | 'mustChangePassword'>;

/** Makes a one-time password, has `store` keep it, and only then shows it. */
export async function giveOneTimePassword(
  visit: Visit,
  userId: string,
  store: (change: Change, credentials: Credentials) => Promise<unknown>,
): Promise<void> {
  const password = oneTimePassword();
  const passwordHash = await hashPassword(password);
  await visit.change((change) => store(change, { userId, passwordHash, mustChangePassword: true }));
  await tell(visit, `User ${userId}`, [
    `One-time password: ${password}`,
    '',
    'It is shown only now. The user changes it at sign-on.',
  ]);
}

/** These roles are granted in windows. More boxes on the form would move the tab stops that macros count on. */
const WINDOW_ROLES = ['cws-student', 'astra-faculty', 'astra-signer', 'auditor'] as const;
type BoxedRole = Exclude<Role, (typeof WINDOW_ROLES)[number]>;
const isBoxed = (role: Role): role is BoxedRole => !WINDOW_ROLES.some((each) => each === role);
const BOXED_ROLES = ROLES.filter(isBoxed);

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
} as const satisfies Record<BoxedRole, string>;

function byBox<T>(valueOf: (role: BoxedRole) => T): Record<(typeof BOXES)[BoxedRole], T> {
  return Object.fromEntries(BOXED_ROLES.map((role) => [BOXES[role], valueOf(role)])) as ReturnType<
    typeof byBox<T>
  >;
}

/** Roles that were not asked about stay as they are. */
const rolesAfter = (rights: Rights | null, ticked: Partial<Record<Role, boolean>>): Role[] =>
  ROLES.filter((role) => ticked[role] ?? rights?.roles.includes(role));

const employeeIdField = optional({ ...employeeField, carry: undefined });

const LIST_ROOM = 3 * 65;
const listType = text(4096);
const words = (line: string | null): string[] => line?.match(/[^\s,]+/g) ?? [];

const withWarnings = async (visit: Visit, userId: string, outcome: string): Promise<string> =>
  [outcome, ...(await limitWarnings(visit.context, userId))].join('. ');

async function storeRights(
  visit: Visit,
  { userId, rights }: { userId: string; rights: Rights | null },
  wanted: Partial<Rights> & Pick<Rights, 'roles'>,
): Promise<string> {
  if (rights) {
    const outcome = await visit.change((change) => changeRights(change, userId, wanted));
    return withWarnings(visit, userId, `User ${userId} is ${outcome}`);
  }
  await giveOneTimePassword(visit, userId, (change, credentials) =>
    addUser(change, { ...wanted, ...credentials }),
  );
  return withWarnings(visit, userId, `Added user ${userId}`);
}

/** In a window, since another input on the form would move the tab stops that macros count on. */
async function limitCampuses(
  visit: Visit,
  { userId, rights }: { userId: string; rights: Rights | null },
): Promise<string> {
  if (!rights) refuse('Add the user first');
  const said = await ask(visit, {
    title: `Campuses of ${userId}`,
    picture: `
Campuses:    {campuses                                        }
(blank: all) {campuses                                        }
             {campuses                                        }`,
    fields: { campuses: optional(field('Campuses', listType)) },
    values: { campuses: rights.campuses.join(' ') },
    async accept({ campuses }) {
      const outcome = await visit.change((change) =>
        changeRights(change, userId, { campuses: words(campuses) }),
      );
      return withWarnings(visit, userId, `User ${userId} is ${outcome}`);
    },
  });
  return said ?? 'Not changed';
}

async function linkStudent(
  visit: Visit,
  { userId, rights }: { userId: string; rights: Rights | null },
): Promise<string> {
  const typed = await ask(visit, {
    title: `Student ${userId}`,
    picture: `
Student Id:  {studentId}
Role (X):    {isStudent} cws-student`,
    fields: { studentId: optional(field('Student Id', studentIdType)), isStudent: tick('cws-student') },
    values: {
      studentId: rights?.studentId ?? null,
      isStudent: rights?.roles.includes('cws-student') ?? true,
    },
    accept: (values) => values,
  });
  if (!typed) return 'Not changed';
  const roles = rolesAfter(rights, { 'cws-student': typed.isStudent });
  return storeRights(visit, { userId, rights }, { roles, studentId: typed.studentId });
}

async function grantMoreRoles(
  visit: Visit,
  { userId, rights }: { userId: string; rights: Rights | null },
): Promise<string> {
  const holds = (role: Role): boolean => rights?.roles.includes(role) ?? false;
  const typed = await ask(visit, {
    title: `More roles of ${userId}`,
    picture: `
Roles (X):   {af} astra-faculty
             {as} astra-signer
             {au} auditor, in place of all others
Employee Id: {employeeId}`,
    fields: {
      af: tick('astra-faculty'),
      as: tick('astra-signer'),
      au: tick('auditor'),
      employeeId: employeeIdField,
    },
    values: {
      af: holds('astra-faculty'),
      as: holds('astra-signer'),
      au: holds('auditor'),
      employeeId: rights?.employeeId ?? null,
    },
    accept: (values) => values,
  });
  if (!typed) return 'Not changed';
  const roles: Role[] = typed.au
    ? ['auditor']
    : rolesAfter(rights, { 'astra-faculty': typed.af, 'astra-signer': typed.as, auditor: false });
  return storeRights(visit, { userId, rights }, { roles, employeeId: typed.employeeId });
}

/** Opened from the list of users. */
export const userRights = form({
  code: 'SM.US',
  title: 'Users and Roles',
  roles: ['admin'],
  help: `Put an X beside each role. Separate quals and departments with spaces; a qual range is a whole qual, or its
    start and *. The employee id says who the user is when signing rosters.

    PF6 limits an aid officer to some campuses. PF5 says which student the user is, and gives the role cws-student,
    with which they keep their own timesheets. It also adds a new user who has no other role. PF11 does the same
    for astra-faculty (a teacher's own page), astra-signer and auditor.`,
  picture: `

Roles (X)    {ad} admin               {op} operator
             {av} astra-viewer        {ac} astra-clerk
             {ao} astra-coordinator   {ap} astra-payroll
             {cd} cws-department      {fa} aid-officer
             {sv} saas-viewer         {ss} saas-submitter
             {sa} saas-approver       {su} saas-superuser

Employee Id: {employeeId}        Campuses: {campuses                         }

Quals:       {quals                                                          }
(blank: all) {quals                                                          }
             {quals                                                          }

Departments: {departments                                                    }
(blank: all) {departments                                                    }
             {departments                                                    }
...
Userid:      {userId            }`,
  keys: { userId: tabAfter(field('Userid', userIdType, { carry: 'user' })) },
  fields: {
    ...byBox(tick),
    employeeId: employeeIdField,
    quals: optional(field('Quals', listType)),
    departments: optional(field('Departments', listType)),
  },
  load: async (context, { userId }) => ({ userId, rights: await rightsOf(context, userId) }),
  show: ({ rights }) => ({ campuses: rights?.campuses.join(' ') || 'all' }),
  values: ({ rights }) => ({
    ...byBox((role) => rights?.roles.includes(role) ?? false),
    employeeId: rights?.employeeId ?? null,
    quals: rights?.quals.join(' '),
    departments: rights?.departments.join(' '),
  }),
  // Editing a list that does not fit would drop its end; the command changes those.
  fixed: ({ rights }, name) =>
    (name === 'quals' || name === 'departments') && (rights?.[name].join(' ').length ?? 0) > LIST_ROOM,
  hint: ({ userId, rights }) =>
    rights ? `Change ${userId} and press ENTER` : `${userId} is new. Mark the roles and press ENTER to add`,
  actions: {
    PF5: { label: 'stud', run: (visit, { subject }) => linkStudent(visit, subject) },
    PF6: { label: 'camp', run: (visit, { subject }) => limitCampuses(visit, subject) },
    PF11: { label: 'more', run: (visit, { subject }) => grantMoreRoles(visit, subject) },
  },
  save(visit, typed, { userId, rights }) {
    const wanted = {
      roles: rolesAfter(rights, Object.fromEntries(BOXED_ROLES.map((role) => [role, typed[BOXES[role]]]))),
      employeeId: typed.employeeId,
      quals: words(typed.quals),
      departments: words(typed.departments),
    };
    return storeRights(visit, { userId, rights }, wanted);
  },
});
