// What follows a right password or key when a second factor is due: giving a code, or setting the factor up.
import { refuse } from '#values/refusal';
import type { Change, Context, Site } from '../site/context.ts';
import { type Actor, withoutRights } from './actor.ts';
import { limitedByAddress } from './address-limit.ts';
import {
  type Enrolment,
  type GoodCode,
  hasSecondFactor,
  spendCode,
  stepOfCode,
  storeSecondFactor,
} from './second-factor.ts';
import {
  type Challenge,
  challengeOf,
  clearFailures,
  countWrong,
  decide,
  noteSignOn,
  reasonShutOut,
  requireOwnPassword,
} from './sign-on.ts';
import { requireUserRow, type UserRow } from './stored-users.ts';

/**
 * How long a challenge stays open. It needs its own limit, since no idle timeout applies before sign-on at a local
 * terminal.
 */
const LONGEST_WAIT_MILLISECONDS = 10 * 60_000;

const WRONG_CODE = 'The code is wrong or was used before, or the user is locked. Try the next one';

function reasonLapsed(context: Context, user: UserRow, challenge: Challenge): string | null {
  if (user.passwordHash !== challenge.passwordHash) return 'password changed meanwhile';
  return reasonShutOut(context, user);
}

async function requireInTime(site: Site, { userId, epochMilliseconds }: Challenge): Promise<void> {
  const { now } = await site.read(withoutRights(userId));
  if (now.epochMilliseconds - epochMilliseconds > LONGEST_WAIT_MILLISECONDS)
    refuse('That took more than ten minutes. Press PF2 and begin again');
}

async function complete(change: Change, { signsOnBy, origin }: Challenge, second: string): Promise<void> {
  await clearFailures(change);
  if (signsOnBy) await noteSignOn(change, `${signsOnBy} and ${second}; ${origin}`);
}

async function takeCode(site: Site, challenge: Challenge, typed: string): Promise<GoodCode> {
  const { userId } = challenge;
  await requireInTime(site, challenge);
  const answer = await decide<GoodCode>(site, userId, challenge, async (change) => {
    const user = await requireUserRow(change.db, userId);
    const reason = reasonLapsed(change, user, challenge);
    if (reason) return { reason };
    const outcome = await spendCode(change, userId, typed);
    if (outcome === 'wrong code' || outcome === 'used code')
      return { reason: await countWrong(change, user, outcome) };
    await complete(change, challenge, outcome);
    return { passed: outcome };
  });
  return answer ?? refuse(WRONG_CODE, 'code');
}

/** Takes a code from the app, or a recovery code, and says which it was. A wrong one counts as a wrong password does. */
export function answerChallenge(site: Site, challenge: Challenge, typed: string): Promise<GoodCode> {
  return limitedByAddress(site, challenge.origin, () => takeCode(site, challenge, typed));
}

async function storeProved(change: Change, { secret }: Enrolment, typed: string): Promise<string[]> {
  const step =
    (await stepOfCode(secret, typed)) ??
    refuse("That is not the code for this secret. Check the secret and the phone's clock", 'code');
  return storeSecondFactor(change, secret, step);
}

/** Sets up the second factor of a user who has none, and so answers the challenge. Gives the recovery codes. */
export async function enrol(
  site: Site,
  challenge: Challenge,
  enrolment: Enrolment,
  typed: string,
): Promise<string[]> {
  const { userId } = challenge;
  await requireInTime(site, challenge);
  return site.change(withoutRights(userId), async (change) => {
    const user = await requireUserRow(change.db, userId);
    if (reasonLapsed(change, user, challenge) || (await hasSecondFactor(change.db, userId)))
      refuse('Your user was changed meanwhile. Press PF2 and begin again');
    const codes = await storeProved(change, enrolment, typed);
    await complete(change, challenge, 'new second factor');
    return codes;
  });
}

/** Stores a new secret, given the code that it makes. Gives the recovery codes. */
export type Enrol = (enrolment: Enrolment, typed: string) => Promise<string[]>;

/**
 * Lets a user who is signed on set up a second factor, or move it to another phone. An open terminal proves nothing,
 * so it takes the password, and a code from a user who has a factor already.
 */
export async function allowEnrolment(
  site: Site,
  { userId }: Actor,
  { password, code }: { readonly password: string; readonly code: string | null },
): Promise<Enrol> {
  const origin = 'changing second factor';
  await requireOwnPassword(site, { userId, password, origin }, 'password');
  const challenge = await challengeOf(await site.read(withoutRights(userId)), { userId, origin });
  if (!challenge.isEnrolled) return (enrolment, typed) => enrol(site, challenge, enrolment, typed);
  await answerChallenge(site, challenge, code ?? refuse('Enter a code or a recovery code', 'code'));
  return async (enrolment, typed) => {
    await requireInTime(site, challenge);
    return site.change(withoutRights(userId), (change) => storeProved(change, enrolment, typed));
  };
}
