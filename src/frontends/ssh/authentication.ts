import ssh2, { type AuthContext, type PublicKeyAuthContext } from 'ssh2';
import { answerChallenge } from '#domain/access/challenge';
import { type Challenge, checkPassword, publicKeysOf, recordKeySignOn } from '#domain/access/sign-on';
import type { Site } from '#domain/site/context';
import { Refusal, refusalOf } from '#values/refusal';

/** `known key` answers a client that asks whether a key would do, before it signs with it. */
export type Verdict = { readonly passed: string | Challenge } | 'known key' | 'refused';

async function verdictOf(check: Promise<string | Challenge>): Promise<Verdict> {
  const passed = await check.catch(refusalOf);
  return passed instanceof Refusal ? 'refused' : { passed };
}

async function judgeKey(site: Site, attempt: PublicKeyAuthContext, origin: string): Promise<Verdict> {
  const { username, key: offered, signature, blob, hashAlgo } = attempt;
  const key = (await publicKeysOf(site, username))
    .map((line) => ssh2.utils.parseKey(line))
    .flatMap((parsed) => (parsed instanceof Error ? [] : [parsed]))
    .find((parsed) => parsed.type === offered.algo && parsed.getPublicSSH().equals(offered.data));
  if (!key) return 'refused';
  if (!signature || !blob) return 'known key';
  // Despite its type, `verify` returns an Error, which is truthy, for a signature that it cannot read.
  const verified: unknown = key.verify(blob, signature, hashAlgo);
  return verified === true ? verdictOf(recordKeySignOn(site, { userId: username, origin })) : 'refused';
}

export async function judgeFirstFactor(site: Site, attempt: AuthContext, origin: string): Promise<Verdict> {
  if (attempt.method === 'publickey') return judgeKey(site, attempt, origin);
  // A request to change the password arrives with an object in the password's place.
  if (attempt.method !== 'password' || typeof attempt.password !== 'string') return 'refused';
  return verdictOf(checkPassword(site, { userId: attempt.username, password: attempt.password, origin }));
}

export function judgeCode(site: Site, challenge: Challenge, code: string): Promise<Verdict> {
  return verdictOf(answerChallenge(site, challenge, code).then(() => challenge.userId));
}
