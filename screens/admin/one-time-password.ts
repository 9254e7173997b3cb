import { hashPassword, oneTimePassword } from '#domain/access/passwords';
import type { NewUser } from '#domain/access/users';
import type { Change } from '#domain/site/context';
import { tell, type Visit } from '#forms/kit';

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
