import { flag } from '#db/columns';
import { refuse } from '#values/refusal';
import { employeeIdType } from '../astra/records/types.ts';
import type { Change, Outcome } from '../site/context.ts';
import { requireRole } from './actor.ts';
import { GRANT_KINDS, type Grants, loadGrants, parseGrants, storeGrants } from './grants.ts';
import type { PasswordHash } from './passwords.ts';
import { findUserRow, requireUserRow, updateUserRow, userIdType, type UserRow } from './user-row.ts';

export interface Rights extends Grants {
  readonly employeeId: string | null;
}

export interface NewUser extends Partial<Rights> {
  readonly userId: string;
  readonly roles: Rights['roles'];
  readonly passwordHash: PasswordHash;
  readonly mustChangePassword: boolean;
}

const UNLOCKED = { wrongPasswords: 0, lockedEpochMilliseconds: null, wrongPins: 0 };

function parseRights({ employeeId, roles = [], quals = [], departments = [] }: Partial<Rights>): Rights {
  return {
    employeeId: employeeId ? employeeIdType.parse(employeeId) : null,
    ...parseGrants({ roles, quals, departments }),
  };
}

function describeRights(rights: Rights): string[] {
  const grants = GRANT_KINDS.map((kind) => `${kind} ${rights[kind].join(' ') || 'all'}`);
  return [...grants, `employee ${rights.employeeId ?? 'none'}`];
}

function administered(change: Change, userId: string): Promise<UserRow> {
  requireRole(change.actor, ['admin']);
  return requireUserRow(change.db, userId);
}

async function keepAnAdmin({ db }: Change, leaving: string, field: string): Promise<void> {
  const [admin, another] = await db
    .selectFrom('userGrants')
    .innerJoin('users', 'users.userId', 'userGrants.userId')
    .select('users.userId')
    .where('kind', '=', 'roles')
    .where('value', '=', 'admin')
    .where('disabled', '=', 0)
    .limit(2)
    .execute();
  if (admin?.userId === leaving && !another) {
    refuse(`${leaving} is the last admin. Give another user that role first`, field);
  }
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
      passwordHash: user.passwordHash,
      passwordDay: change.now.day,
      mustChangePassword: flag(user.mustChangePassword),
    })
    .execute();
  await storeGrants(change.db, userId, rights);
  change.audit('add', `user ${userId}`, describeRights(rights).join('; '));
  return userId;
}

/** Replaces the rights that are given and keeps the others. */
export async function changeRights(
  change: Change,
  typedId: string,
  wanted: Partial<Rights>,
): Promise<Outcome> {
  const { userId, employeeId } = await administered(change, typedId);
  const before = { employeeId, ...(await loadGrants(change.db, userId)) };
  const after = parseRights({ ...before, ...wanted });
  const was = describeRights(before);
  const differences = describeRights(after).flatMap((is, index) =>
    is === was[index] ? [] : `${was[index]} -> ${is}`,
  );
  if (differences.length === 0) return 'unchanged';

  if (!after.roles.includes('admin')) await keepAnAdmin(change, userId, 'roles');
  await updateUserRow(change.db, userId, { employeeId: after.employeeId });
  await storeGrants(change.db, userId, after);
  change.audit('change', `user ${userId}`, differences.join('; '));
  return 'changed';
}

export async function setDisabled(change: Change, typedId: string, disabled: boolean): Promise<Outcome> {
  const user = await administered(change, typedId);
  if (user.disabled === flag(disabled)) return 'unchanged';
  if (disabled) await keepAnAdmin(change, user.userId, 'disabled');
  await updateUserRow(change.db, user.userId, { disabled: flag(disabled) });
  change.audit(disabled ? 'disable' : 'enable', `user ${user.userId}`);
  return 'changed';
}

/** Forgets wrong passwords and wrong PINs. */
export async function unlockUser(change: Change, typedId: string): Promise<void> {
  const { userId } = await administered(change, typedId);
  await updateUserRow(change.db, userId, UNLOCKED);
  change.audit('unlock', `user ${userId}`);
}

/** Gives a new password and unlocks. A disabled user stays disabled. */
export async function resetUser(
  change: Change,
  reset: Pick<NewUser, 'userId' | 'passwordHash' | 'mustChangePassword'>,
): Promise<void> {
  const { userId } = await administered(change, reset.userId);
  await updateUserRow(change.db, userId, {
    ...UNLOCKED,
    passwordHash: reset.passwordHash,
    passwordDay: change.now.day,
    mustChangePassword: flag(reset.mustChangePassword),
  });
  change.audit('reset', `user ${userId}`, reset.mustChangePassword ? 'one-time password' : 'chosen password');
}
