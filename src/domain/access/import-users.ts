import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import type { Change, Context, Outcome } from '../site/context.ts';
import { requireRole } from './actor.ts';
import { hashFirstPassword, NO_PASSWORD, plainPassword } from './passwords.ts';
import { findUserRow } from './stored-users.ts';
import { addUser, changeRights, limitWarnings, type Rights, setDisabled } from './users.ts';

export const SHORTEST_FIRST_PASSWORD = 12;

/** What is left out stays as it is. */
export interface GivenUser extends Partial<Rights> {
  readonly userId: string;
  readonly roles: Rights['roles'];
  readonly disabled?: boolean;
  /** For a new user only, so that loading a file again never undoes a password that someone chose. */
  readonly password?: string | null;
}

async function addOrChange(
  change: Change,
  { userId, password, ...rights }: Omit<GivenUser, 'disabled'>,
): Promise<Outcome> {
  if (await findUserRow(change.db, userId)) return changeRights(change, userId, rights);
  if (password && plainPassword(password).length < SHORTEST_FIRST_PASSWORD)
    refuse(`A first password needs ${SHORTEST_FIRST_PASSWORD} characters or more`, 'password');
  const passwordHash = password ? await hashFirstPassword(password) : NO_PASSWORD;
  await addUser(change, { ...rights, userId, passwordHash, mustChangePassword: true });
  return 'added';
}

export async function storeUser(
  change: Change,
  { disabled, ...user }: GivenUser,
  warn: (text: string) => void,
): Promise<Outcome> {
  requireRole(change.actor, ['admin']);
  const outcome = await addOrChange(change, user);
  const state = disabled === undefined ? 'unchanged' : await setDisabled(change, user.userId, disabled);
  // Teachers have no limits to warn of, and a file may hold thousands, so the query is skipped for them.
  const isTeacher = user.roles.join() === 'astra-faculty' && user.employeeId;
  if (outcome !== 'unchanged' && !isTeacher)
    (await limitWarnings(change, user.userId)).forEach((text) => warn(text));
  return outcome === 'unchanged' ? state : outcome;
}

export async function missingPasswordsWarning({ db }: Context): Promise<string | undefined> {
  const { length } = await db
    .selectFrom('users')
    .select('userId')
    .where('passwordHash', '=', NO_PASSWORD)
    .execute();
  return length > 0
    ? `${counted(length, 'user has', 'users have')} no password yet. R on SM.US gives one`
    : undefined;
}
