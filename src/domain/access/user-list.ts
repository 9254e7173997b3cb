import { type Moment, momentAt } from '#values/moment';
import type { Context, Slice } from '../site/context.ts';
import { siteTimeZone } from '../site/settings.ts';
import { requireRole, type Role } from './actor.ts';
import { loadGrants } from './grants.ts';
import { findUserRow, isLocked, mustChangePassword, storedUserId, type UserRow } from './user-row.ts';
import type { Rights } from './users.ts';

export type UserState = 'disabled' | 'locked' | 'must-change' | 'active';

/** A user as an administrator sees one. */
export interface User extends Rights {
  readonly userId: string;
  readonly state: UserState;
  readonly wrongPins: number;
  readonly lastSignOn: Moment | null;
}

function stateOf(context: Context, row: UserRow): UserState {
  if (row.disabled) return 'disabled';
  if (isLocked(context, row)) return 'locked';
  return mustChangePassword(context, row) ? 'must-change' : 'active';
}

async function userOf(context: Context, row: UserRow): Promise<User> {
  const { userId, employeeId, wrongPins, lastSignOnEpochMilliseconds: signedOn } = row;
  return {
    userId,
    employeeId,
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
  return row ? { employeeId: row.employeeId, ...(await loadGrants(db, row.userId)) } : null;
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
  return Promise.all(rows.map((row) => userOf(context, row)));
}

/** For an application's own security report, which checks who asks. */
export async function usersHolding(context: Context, roles: readonly Role[]): Promise<User[]> {
  const rows = await context.db.selectFrom('users').selectAll().orderBy('userId').execute();
  const users = await Promise.all(rows.map((row) => userOf(context, row)));
  return users.filter((user) => user.roles.some((role) => roles.includes(role)));
}
