import { type Role, ROLES } from '#domain/access/actor';
import { rightsOf } from '#domain/access/users';
import { userIdType } from '#domain/access/stored-users';
import { field, form, optional, tabAfter, tick } from '#forms/kit';
import {
  employeeIdField,
  grantMoreRoles,
  limitCampuses,
  linkStudent,
  listType,
  rolesAfter,
  storeRights,
  words,
} from './rights-windows.ts';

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

const LIST_ROOM = 3 * 65;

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
