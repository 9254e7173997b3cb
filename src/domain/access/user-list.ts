import { type Moment, momentAt } from '#values/moment';
import type { Context, Slice } from '../site/context.ts';
import { siteTimeZone } from '../site/settings.ts';
import { requireRole } from './actor.ts';
import { loadGrants } from './grants.ts';
import { isLocked, mustChangePassword, requireUserRow, storedUserId, type UserRow } from './user-row.ts';
import type { Rights } from './users.ts';

export type UserState = 'disabled' | 'locked' | 'must-change' | 'active';

/** A user as an administrator sees one. */
export interface User extends Rights {
  readonly userId: string;
  readonly state: UserState;
  readonly wrongPasswords: number;
  readonly wrongPins: number;
  readonly lastSignOn: Moment | null;
}

function stateOf(context: Context, row: UserRow): UserState {
  if (row.disabled) return 'disabled';
  if (isLocked(context, row)) return 'locked';
  return mustChangePassword(context, row) ? 'must-change' : 'active';
}

async function userOf(context: Context, row: UserRow): Promise<User> {
  const { userId, employeeId, wrongPasswords, wrongPins, lastSignOnEpochMilliseconds: signedOn } = row;
  return {
    userId,
    employeeId,
    ...(await loadGrants(context.db, userId)),
    state: stateOf(context, row),
    wrongPasswords,
    wrongPins,
    lastSignOn: signedOn === null ? null : momentAt(signedOn, context.setting(siteTimeZone)),
  };
}

export async function getUser(context: Context, userId: string): Promise<User> {
  requireRole(context.actor, ['admin']);
  return userOf(context, await requireUserRow(context.db, userId));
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
