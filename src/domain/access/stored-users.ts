import type { Selectable } from 'kysely';
import { smallQuery } from '#db/statements';
import type { Db } from '#db/store';
import type { SiteTables } from '#db/tables/site';
import { daysBetween } from '#values/day';
import { placing, refuse } from '#values/refusal';
import { digits, pattern, type ValueType } from '#values/value-type';
import { qualRangeType } from '../astra/records/types.ts';
import type { Context } from '../site/context.ts';
import { type Actor, isAuditor, requireRole, type Role, ROLES } from './actor.ts';
import { directoryAddress, localUsers, lockMinutes, passwordDays } from './settings.ts';

export type UserRow = Selectable<SiteTables['users']>;

const MILLISECONDS_A_MINUTE = 60_000;

/** No colon, so that no user can pass for `system:...` in the audit trail. */
export const userIdType = pattern(
  20,
  /^[A-Z\d@#$][A-Z\d@#$._-]{0,19}$/,
  'a user id of 1 to 20 letters, digits and @ # $ . _ -',
);

export const storedUserId = (typed: string): string => typed.trim().toUpperCase();

const userById = smallQuery((db, userId: string) =>
  db.selectFrom('users').selectAll().where('userId', '=', userId),
);

export async function findUserRow(db: Db, userId: string): Promise<UserRow | undefined> {
  return (await userById(db, storedUserId(userId)))[0];
}

export async function requireUserRow(db: Db, userId: string): Promise<UserRow> {
  return (await findUserRow(db, userId)) ?? refuse(`There is no user ${storedUserId(userId)}`, 'userId');
}

export function userToAdminister({ db, actor }: Context, userId: string): Promise<UserRow> {
  requireRole(actor, ['admin']);
  return requireUserRow(db, userId);
}

export async function updateUserRow(db: Db, userId: string, values: Partial<UserRow>): Promise<void> {
  await db.updateTable('users').set(values).where('userId', '=', userId).execute();
}

export function isLocked({ now, setting }: Context, { lockedEpochMilliseconds }: UserRow): boolean {
  if (lockedEpochMilliseconds === null) return false;
  const minutes = setting(lockMinutes);
  return minutes === 0 || now.epochMilliseconds < lockedEpochMilliseconds + minutes * MILLISECONDS_A_MINUTE;
}

/** Whether the college's directory holds this user's password and roles. `userId` is as it is stored. */
export function usesDirectory({ setting }: Context, userId: string): boolean {
  return setting(directoryAddress) !== null && !setting(localUsers)?.includes(userId);
}

/** The enabled admins who need no directory to sign on. */
export async function localAdmins(context: Context): Promise<string[]> {
  const admins = await context.db
    .selectFrom('userGrants')
    .innerJoin('users', 'users.userId', 'userGrants.userId')
    .select(['users.userId', 'leftDirectory'])
    .where('kind', '=', 'roles')
    .where('value', '=', 'admin')
    .where('disabled', '=', 0)
    .execute();
  return admins
    .filter(({ userId, leftDirectory }) => !leftDirectory && !usesDirectory(context, userId))
    .map(({ userId }) => userId);
}

export function mustChangePassword(context: Context, user: UserRow): boolean {
  if (usesDirectory(context, user.userId)) return false;
  const { now, setting } = context;
  const days = setting(passwordDays);
  return user.mustChangePassword === 1 || (days > 0 && daysBetween(user.passwordDay, now.day) >= days);
}

/** What a user may do, and where. */
export type Grants = Pick<Actor, 'roles' | 'quals' | 'departments' | 'campuses'>;

export const GRANT_KINDS = ['roles', 'quals', 'departments', 'campuses'] as const;

export const roleType: ValueType<Role> = {
  width: Math.max(...ROLES.map((role) => role.length)),
  parse: (typed) => ROLES.find((role) => role === typed.toLowerCase()) ?? refuse('There is no such role'),
  format: (role) => role,
};

export const departmentType = digits(10);
export const campusType = pattern(8, /^[A-Z\d][A-Z\d_-]{0,7}$/, 'a campus of 1 to 8 letters and digits');

function parseEach<T>(type: ValueType<T>, values: readonly string[], field: string): T[] {
  const parsed = values.map((value) => placing(value.slice(0, 20), () => type.parse(value), field));
  return [...new Set(parsed)].sort();
}

/** Checked, in order and without repeats, as they are stored. */
export function parseGrants(typed: Readonly<Record<keyof Grants, readonly string[]>>): Grants {
  if (typed.roles.length === 0) refuse('A user needs at least one role', 'roles');
  const roles = parseEach(roleType, typed.roles, 'roles');
  if (isAuditor({ roles }) && roles.length > 1)
    refuse('An auditor changes nothing, and so can have no other role', 'roles');
  return {
    roles,
    quals: parseEach(qualRangeType, typed.quals, 'quals'),
    departments: parseEach(departmentType, typed.departments, 'departments'),
    campuses: parseEach(campusType, typed.campuses, 'campuses'),
  };
}

const grantsOf = smallQuery((db, userId: string) =>
  db.selectFrom('userGrants').selectAll().where('userId', '=', userId).orderBy('value'),
);

export async function loadGrants(db: Db, userId: string): Promise<Grants> {
  const rows = await grantsOf(db, userId);
  const of = (kind: keyof Grants): string[] =>
    rows.filter((row) => row.kind === kind).map((row) => row.value);
  return {
    roles: of('roles') as Role[],
    quals: of('quals'),
    departments: of('departments'),
    campuses: of('campuses'),
  };
}

export async function storeGrants(db: Db, userId: string, grants: Grants): Promise<void> {
  await db.deleteFrom('userGrants').where('userId', '=', userId).execute();
  const rows = GRANT_KINDS.flatMap((kind) => grants[kind].map((value) => ({ userId, kind, value })));
  await db.insertInto('userGrants').values(rows).execute();
}
