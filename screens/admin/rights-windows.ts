// The windows of SM.US, and how they and its form store a user's rights.
import { type Role, ROLES } from '#domain/access/actor';
import { addUser, changeRights, limitWarnings, type Rights } from '#domain/access/users';
import { studentIdType } from '#domain/records/students';
import { ask, field, optional, tick, type Visit } from '#forms/kit';
import { refuse } from '#values/refusal';
import { text } from '#values/value-type';
import { employeeField } from '../astra/fields.ts';
import { giveOneTimePassword } from './one-time-password.ts';

interface ShownUser {
  readonly userId: string;
  /** Null for a user who is not on file yet. */
  readonly rights: Rights | null;
}

/** Roles that were not asked about stay as they are. */
export const rolesAfter = (rights: Rights | null, ticked: Partial<Record<Role, boolean>>): Role[] =>
  ROLES.filter((role) => ticked[role] ?? rights?.roles.includes(role));

export const employeeIdField = optional({ ...employeeField, carry: undefined });

export const listType = text(4096);
export const words = (line: string | null): string[] => line?.match(/[^\s,]+/g) ?? [];

const withWarnings = async (visit: Visit, userId: string, outcome: string): Promise<string> =>
  [outcome, ...(await limitWarnings(visit.context, userId))].join('. ');

export async function storeRights(
  visit: Visit,
  { userId, rights }: ShownUser,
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
export async function limitCampuses(visit: Visit, { userId, rights }: ShownUser): Promise<string> {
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

export async function linkStudent(visit: Visit, { userId, rights }: ShownUser): Promise<string> {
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

export async function grantMoreRoles(visit: Visit, { userId, rights }: ShownUser): Promise<string> {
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
