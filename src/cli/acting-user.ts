import { type Actor, SYSTEM } from '#domain/access/actor';
import type { Site } from '#domain/site/context';
import { refuse } from '#values/refusal';

/** Who a command acts as: the user that `--user` names, or else the system. */
export async function actingUser(site: Site, userId: string | undefined): Promise<Actor> {
  if (userId === undefined) return SYSTEM;
  const { accountOf } = await import('#domain/access/sign-on');
  const account = await accountOf(site, userId);
  return account?.actor ?? refuse(`User ${userId} is unknown or disabled. See "greenbar user list"`);
}
