// What an administrator does with users: adding, changing, unlocking and listing them.
import { flag } from '#db/columns';
import { type Moment, momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import { mapInTurns } from '#values/turns';
import { allCampuses } from '../aid/campuses/campuses.ts';
import { employeeIdType } from '../astra/records/types.ts';
import { VIEWERS } from '../astra/roles.ts';
import { findStudent, SIS_USERS, studentIdType } from '../records/students.ts';
import type { Change, Context, Outcome, Slice } from '../site/context.ts';
import { siteTimeZone } from '../site/settings.ts';
import { holdsAny, rangeCovers, requireRole, type Role } from './actor.ts';
import type { PasswordHash } from './passwords.ts';
import { directoryAddress, localUsers } from './settings.ts';
import {
  findUserRow,
  GRANT_KINDS,
  type Grants,
  isLocked,
  loadGrants,
  localAdmins,
  mustChangePassword,
  parseGrants,
  requireUserRow,
  storedUserId,
  storeGrants,
  updateUserRow,
  userIdType,
  type UserRow,
  userToAdminister,
  usesDirectory,
} from './stored-users.ts';

export interface Rights extends Grants {
  readonly employeeId: string | null;
  readonly studentId: string | null;
}

export interface NewUser extends Partial<Rights> {
  readonly userId: string;
  readonly roles: Rights['roles'];
  readonly passwordHash: PasswordHash;
  readonly mustChangePassword: boolean;
}

const UNLOCKED = { wrongPasswords: 0, lockedEpochMilliseconds: null, wrongPins: 0 };

function parseRights({
  employeeId,
  studentId,
  roles = [],
  quals = [],
  departments = [],
  campuses = [],
}: Partial<Rights>): Rights {
  return {
    employeeId: employeeId ? employeeIdType.parse(employeeId) : null,
    studentId: studentId ? studentIdType.parse(studentId) : null,
    ...parseGrants({ roles, quals, departments, campuses }),
  };
}

const NO_STUDENT = 'student none';

function describeRights(rights: Rights): string[] {
  const grants = GRANT_KINDS.map((kind) => `${kind} ${rights[kind].join(' ') || 'all'}`);
  return [
    ...grants,
    `employee ${rights.employeeId ?? 'none'}`,
    rights.studentId ? `student ${rights.studentId}` : NO_STUDENT,
  ];
}

async function keepAnAdmin(change: Change, leaving: string, field: string): Promise<void> {
  const [admin, another] = await localAdmins(change);
  if (admin !== leaving || another) return;
  const last = change.setting(directoryAddress) ? `last admin in ${localUsers.name}` : 'last admin';
  refuse(`${leaving} is the ${last}. Give another user that role first`, field);
}

/** Gives the user id as it is stored. */
export async function addUser(change: Change, user: NewUser): Promise<string> {
  requireRole(change.actor, ['admin']);
  const userId = userIdType.parse(user.userId.trim());
  const rights = parseRights(user);
  if (await findUserRow(change.db, userId)) refuse(`There is already a user ${userId}`, 'userId');
  await change.db
    .insertInto('users')
    .values({
      userId,
      employeeId: rights.employeeId,
      studentId: rights.studentId,
      passwordHash: user.passwordHash,
      passwordDay: change.now.day,
      mustChangePassword: flag(user.mustChangePassword),
    })
    .execute();
  await storeGrants(change.db, userId, rights);
  change.audit(
    'add',
    `user ${userId}`,
    describeRights(rights)
      .filter((right) => right !== NO_STUDENT)
      .join('; '),
  );
  return userId;
}

/** Replaces the rights that are given and keeps the others. */
export async function changeRights(
  change: Change,
  typedId: string,
  wanted: Partial<Rights>,
): Promise<Outcome> {
  const { userId, employeeId, studentId } = await userToAdminister(change, typedId);
  const before = { employeeId, studentId, ...(await loadGrants(change.db, userId)) };
  const after = parseRights({ ...before, ...wanted });
  const was = describeRights(before);
  const differences = describeRights(after).flatMap((is, index) =>
    is === was[index] ? [] : `${was[index]} -> ${is}`,
  );
  if (differences.length === 0) return 'unchanged';

  if (!after.roles.includes('admin')) await keepAnAdmin(change, userId, 'roles');
  await updateUserRow(change.db, userId, { employeeId: after.employeeId, studentId: after.studentId });
  await storeGrants(change.db, userId, after);
  change.audit('change', `user ${userId}`, differences.join('; '));
  return 'changed';
}

export async function setDisabled(change: Change, typedId: string, disabled: boolean): Promise<Outcome> {
  const user = await userToAdminister(change, typedId);
  if (user.disabled === flag(disabled)) return 'unchanged';
  if (disabled) await keepAnAdmin(change, user.userId, 'disabled');
  await updateUserRow(change.db, user.userId, { disabled: flag(disabled) });
  change.audit(disabled ? 'disable' : 'enable', `user ${user.userId}`);
  return 'changed';
}

/** Forgets wrong passwords and wrong PINs. */
export async function unlockUser(change: Change, typedId: string): Promise<void> {
  const { userId } = await userToAdminister(change, typedId);
  await updateUserRow(change.db, userId, UNLOCKED);
  change.audit('unlock', `user ${userId}`);
}

/** Gives a new password and unlocks. A disabled user stays disabled. */
export async function resetUser(
  change: Change,
  reset: Pick<NewUser, 'userId' | 'passwordHash' | 'mustChangePassword'>,
): Promise<void> {
  const { userId } = await userToAdminister(change, reset.userId);
  if (usesDirectory(change, userId))
    refuse(`The password of ${userId} is the directory's. Reset it there, or add them to ${localUsers.name}`);
  await updateUserRow(change.db, userId, {
    ...UNLOCKED,
    leftDirectory: 0,
    passwordHash: reset.passwordHash,
    passwordDay: change.now.day,
    mustChangePassword: flag(reset.mustChangePassword),
  });
  change.audit('reset', `user ${userId}`, reset.mustChangePassword ? 'one-time password' : 'chosen password');
}

type UserState = 'disabled' | 'left' | 'locked' | 'must-change' | 'active';

/** A user as an administrator sees one. */
export interface User extends Rights {
  readonly userId: string;
  readonly state: UserState;
  readonly wrongPins: number;
  readonly lastSignOn: Moment | null;
}

function stateOf(context: Context, row: UserRow): UserState {
  if (row.disabled) return 'disabled';
  if (row.leftDirectory) return 'left';
  if (isLocked(context, row)) return 'locked';
  return mustChangePassword(context, row) ? 'must-change' : 'active';
}

async function userOf(context: Context, row: UserRow): Promise<User> {
  const { userId, employeeId, studentId, wrongPins, lastSignOnEpochMilliseconds: signedOn } = row;
  return {
    userId,
    employeeId,
    studentId,
    ...(await loadGrants(context.db, userId)),
    state: stateOf(context, row),
    wrongPins,
    lastSignOn: signedOn === null ? null : momentAt(signedOn, context.setting(siteTimeZone)),
  };
}

/** Null when there is no such user. */
export async function rightsOf({ db, actor }: Context, userId: string): Promise<Rights | null> {
  requireRole(actor, ['admin']);
  const row = await findUserRow(db, userId);
  return row
    ? { employeeId: row.employeeId, studentId: row.studentId, ...(await loadGrants(db, row.userId)) }
    : null;
}

/** In order of id, starting at `from`. */
export async function listUsers(context: Context, from = '', slice?: Slice): Promise<User[]> {
  requireRole(context.actor, ['admin']);
  const all = context.db
    .selectFrom('users')
    .selectAll()
    .where('userId', '>=', storedUserId(from))
    .orderBy('userId');
  const rows = await (slice ? all.limit(slice.limit).offset(slice.offset) : all).execute();
  return mapInTurns(rows, (row) => userOf(context, row));
}

/** For an application's own security report, which checks who asks. */
export async function usersHolding(context: Context, roles: readonly Role[]): Promise<User[]> {
  const rows = await context.db.selectFrom('users').selectAll().orderBy('userId').execute();
  const users = await mapInTurns(rows, (row) => userOf(context, row));
  return users.filter((user) => holdsAny(user.roles, roles));
}

/** Warns whoever grants rights of an empty limit, which allows everything, and of a mistyped one, which allows nothing. */
export async function limitWarnings(context: Context, typedId: string): Promise<string[]> {
  const { db } = context;
  const { userId, employeeId, studentId } = await requireUserRow(db, typedId);
  const { roles, quals, departments, campuses } = await loadGrants(db, userId);
  const knownQuals = await db.selectFrom('quals').select('qual').execute();
  const knownDepartments = await db.selectFrom('departments').select('department').execute();
  const knownCampuses = (await allCampuses(context)).map(({ campus }) => campus);
  const all = [
    quals.length === 0 && holdsAny(roles, VIEWERS) && 'all quals',
    departments.length === 0 && roles.some((role) => SIS_USERS.includes(role)) && 'all departments',
    campuses.length === 0 && knownCampuses.length > 1 && roles.includes('aid-officer') && 'all campuses',
  ].filter(Boolean);
  return [
    ...(usesDirectory(context, userId) ? [`${userId} gets password and roles from the directory`] : []),
    ...quals
      .filter((range) => !knownQuals.some(({ qual }) => rangeCovers(range, qual)))
      .map((range) => `No qual on file matches ${range}`),
    ...departments
      .filter((granted) => !knownDepartments.some(({ department }) => department === granted))
      .map((granted) => `Department ${granted} is not on file`),
    ...campuses
      .filter((granted) => !knownCampuses.includes(granted))
      .map((granted) => `Campus ${granted} is not on file`),
    ...(studentId && !(await findStudent(context, studentId)) ? [`Student ${studentId} is not on file`] : []),
    ...(!studentId && roles.includes('cws-student')
      ? [`${userId} has no student id, and so no timesheet`]
      : []),
    ...(!employeeId && roles.includes('astra-faculty')
      ? [`${userId} has no employee id, and so no page of their own`]
      : []),
    ...(all.length > 0 ? [`${userId} works in ${all.join(' and ')}, since none is named`] : []),
  ];
}
