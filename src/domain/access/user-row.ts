import type { Selectable } from 'kysely';
import type { Db } from '#db/store';
import type { AccessTables } from '#db/tables/access';
import { daysBetween } from '#values/day';
import { refuse } from '#values/refusal';
import { pattern } from '#values/value-type';
import type { Context } from '../site/context.ts';
import { lockMinutes, passwordDays } from './settings.ts';

export type UserRow = Selectable<AccessTables['users']>;

const MILLISECONDS_A_MINUTE = 60_000;

/** No colon, so that no user can pass for `system:...` in the audit trail. */
export const userIdType = pattern(
  20,
  /^[A-Z\d@#$][A-Z\d@#$._-]{0,19}$/,
  'a user id of 1 to 20 letters, digits and @ # $ . _ -',
);

export const storedUserId = (typed: string): string => typed.trim().toUpperCase();

export function findUserRow(db: Db, userId: string): Promise<UserRow | undefined> {
  return db.selectFrom('users').selectAll().where('userId', '=', storedUserId(userId)).executeTakeFirst();
}

export async function requireUserRow(db: Db, userId: string): Promise<UserRow> {
  return (await findUserRow(db, userId)) ?? refuse(`There is no user ${storedUserId(userId)}`, 'userId');
}

export async function updateUserRow(db: Db, userId: string, values: Partial<UserRow>): Promise<void> {
  await db.updateTable('users').set(values).where('userId', '=', userId).execute();
}

export function isLocked({ now, setting }: Context, { lockedEpochMilliseconds }: UserRow): boolean {
  if (lockedEpochMilliseconds === null) return false;
  const minutes = setting(lockMinutes);
  return minutes === 0 || now.epochMilliseconds < lockedEpochMilliseconds + minutes * MILLISECONDS_A_MINUTE;
}

export function mustChangePassword({ now, setting }: Context, user: UserRow): boolean {
  const days = setting(passwordDays);
  return user.mustChangePassword === 1 || (days > 0 && daysBetween(user.passwordDay, now.day) >= days);
}
