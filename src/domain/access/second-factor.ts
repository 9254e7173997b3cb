// Time-based codes (RFC 6238) and recovery codes: who has them, who needs them, and how one is spent.
import { hash } from 'node:crypto';
import { deleteRows, findRow, findRows, insertRow, updateRows } from '#db/rows';
import { smallQuery } from '#db/statements';
import type { Db } from '#db/store';
import { refuse } from '#values/refusal';
import type { Change, Context } from '../site/context.ts';
import type { Role } from './actor.ts';
import { oneTimePassword } from './passwords.ts';
import { secondFactorRoles } from './settings.ts';
import { userToAdminister } from './stored-users.ts';

const SECRET_BYTES = 20;
const STEP_MILLISECONDS = 30_000;
const RECOVERY_CODES = 10;

export function needsSecondFactor({ setting }: Context, roles: readonly Role[]): boolean {
  return setting(secondFactorRoles)?.some((role) => roles.includes(role)) ?? false;
}

const factorOf = smallQuery((db, userId: string) =>
  db.selectFrom('secondFactors').select('userId').where('userId', '=', userId),
);

export async function hasSecondFactor(db: Db, userId: string): Promise<boolean> {
  return (await factorOf(db, userId)).length > 0;
}

export async function recoveryCodesLeft({ db }: Context, userId: string): Promise<number> {
  return (await findRows(db, 'recoveryCodes', { userId })).length;
}

export interface Enrolment {
  /** In base 32. Nothing is stored until the user has given a code made from it. */
  readonly secret: string;
  /** For a QR code. */
  readonly uri: string;
}

/** A longer label would make the otpauth address need a QR code too tall for the screen. */
const LONGEST_LABEL = 14;

export async function newEnrolment({ training }: Context, userId: string): Promise<Enrolment> {
  const { Secret } = await import('otpauth');
  const secret = new Secret({ size: SECRET_BYTES }).base32;
  // Some apps replace an entry that has the same name, so practice must not share one with real work.
  const issuer = training ? 'Training' : 'Greenbar';
  const label = userId.replace(/[#$]/g, '_').slice(0, LONGEST_LABEL);
  return { secret, uri: `otpauth://totp/${issuer}:${label}?secret=${secret}` };
}

const plainCode = (typed: string): string => typed.replace(/[\s-]/g, '').toLowerCase();

/** The step of which `typed` is the code: the present one or a neighbour. Null for any other text. */
export async function stepOfCode(secret: string, typed: string): Promise<number | null> {
  const token = plainCode(typed);
  if (!/^\d{6}$/.test(token)) return null;
  const { Secret, TOTP } = await import('otpauth');
  // The user's phone knows nothing of a training clock.
  const timestamp = Date.now();
  const drift = TOTP.validate({ token, secret: Secret.fromBase32(secret), timestamp, window: 1 });
  return drift === null ? null : Math.floor(timestamp / STEP_MILLISECONDS) + drift;
}

/** A recovery code has 79 random bits, so a quick hash keeps it. */
const digestOf = (userId: string, code: string): string => hash('sha256', `${userId} ${plainCode(code)}`);

function newRecoveryCode(): string {
  return (oneTimePassword() + oneTimePassword()).slice(0, 16).replace(/.{4}(?!$)/g, '$&-');
}

export type GoodCode = 'code' | 'recovery code';
type CodeOutcome = GoodCode | 'wrong code' | 'used code';

/** Spends a code under the write lock, so that of two who give the same one, only the first gets in. */
export async function spendCode({ db }: Change, userId: string, typed: string): Promise<CodeOutcome> {
  const factor = await findRow(db, 'secondFactors', { userId });
  const step = factor ? await stepOfCode(factor.secret, typed) : null;
  if (factor && step !== null) {
    if (step <= factor.lastStep) return 'used code';
    await updateRows(db, 'secondFactors', { userId }, { lastStep: step });
    return 'code';
  }
  const recovery = { userId, digest: digestOf(userId, typed) };
  if (!(await findRow(db, 'recoveryCodes', recovery))) return 'wrong code';
  await deleteRows(db, 'recoveryCodes', recovery);
  return 'recovery code';
}

async function deleteSecondFactor(db: Db, userId: string): Promise<void> {
  await deleteRows(db, 'recoveryCodes', { userId });
  await deleteRows(db, 'secondFactors', { userId });
}

/** Replaces the actor's secret and recovery codes. Gives the new codes, which can never be shown again. */
export async function storeSecondFactor(change: Change, secret: string, lastStep: number): Promise<string[]> {
  const { db } = change;
  const { userId } = change.actor;
  const codes = Array.from({ length: RECOVERY_CODES }, newRecoveryCode);
  await deleteSecondFactor(db, userId);
  await insertRow(db, 'secondFactors', { userId, secret, lastStep });
  const rows = codes.map((code) => ({ userId, digest: digestOf(userId, code) }));
  await db.insertInto('recoveryCodes').values(rows).execute();
  change.audit('change', `user ${userId}`, 'second factor set up');
  return codes;
}

/** For a user who has lost both the phone and the recovery codes. */
export async function removeSecondFactor(change: Change, typedId: string): Promise<void> {
  const { userId } = await userToAdminister(change, typedId);
  if (!(await hasSecondFactor(change.db, userId))) refuse(`${userId} has no second factor`);
  await deleteSecondFactor(change.db, userId);
  change.audit('reset', `user ${userId}`, 'second factor removed');
}
