import { randomBytes, randomInt, scrypt, type ScryptOptions, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { refuse } from '#values/refusal';
import type { Brand } from '#values/value-type';

/** `scrypt$N$r$p$salt$key`. It carries its own cost, so that the cost can rise and old hashes still verify. */
export type PasswordHash = Brand<string, 'PasswordHash'>;

export const LONGEST_PASSWORD = 64;

const COST = { N: 2 ** 15, r: 8, p: 1 };
/** For a file's first passwords, which are long and last one sign-on: thousands are hashed under the write lock. */
const BULK_COST = { ...COST, N: 2 ** 10 };
const MOST_MEMORY_BYTES = 256 * 1024 * 1024;
const SALT_BYTES = 16;
const KEY_BYTES = 32;

// No shift key, the same in every code page, and nothing that reads as something else (0 o, 1 l i).
const ONE_TIME_CHARACTERS = 'abcdefghjkmnpqrstuvwxyz23456789';
const ONE_TIME_LENGTH = 10;

/** A screen field cannot tell outer spaces from its padding, so they never count. */
export const plainPassword = (typed: string): string => typed.normalize('NFC').trim();

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  const scrypted = promisify<string, Buffer, number, ScryptOptions, Buffer>(scrypt);
  return scrypted(plainPassword(password), salt, KEY_BYTES, { ...cost, maxmem: MOST_MEMORY_BYTES });
}

function encode(salt: Buffer, key: Buffer, cost = COST): PasswordHash {
  const parts = ['scrypt', cost.N, cost.r, cost.p, salt.toString('base64'), key.toString('base64')];
  return parts.join('$') as PasswordHash;
}

/** Matches no password, and takes as long to say so as a real hash. */
export const DECOY_HASH = encode(randomBytes(SALT_BYTES), randomBytes(KEY_BYTES));

/** The hash stored for a user who has not been given a password yet. No password matches it. */
export const NO_PASSWORD = encode(Buffer.alloc(SALT_BYTES), Buffer.alloc(KEY_BYTES));

/** Refuses what could not be typed on the sign-on screen. */
export function requireTypable(typed: string, field: string): void {
  const password = plainPassword(typed);
  if (password === '') refuse('Enter a password', field);
  if (password.length > LONGEST_PASSWORD)
    refuse(`A password has at most ${LONGEST_PASSWORD} characters`, field);
  if (/\p{Cc}/u.test(password)) refuse('A password is one line, without tabs or control characters', field);
}

/** Slow on purpose, though off the event loop: call it before taking the write lock. */
export async function hashPassword(password: string, cost = COST): Promise<PasswordHash> {
  requireTypable(password, 'password');
  const salt = randomBytes(SALT_BYTES);
  return encode(salt, await derive(password, salt, cost), cost);
}

export const hashFirstPassword = (password: string): Promise<PasswordHash> =>
  hashPassword(password, BULK_COST);

export async function passwordMatches(password: string, hash: string): Promise<boolean> {
  const [scheme, N, r, p, salt, key] = hash.split('$');
  if (scheme !== 'scrypt' || !salt || !key) throw new Error('A stored password hash is damaged');
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost);
  // A first password has a cheaper hash. The extra work keeps the timing from showing who has never signed on.
  if (cost.N < COST.N) await derive(password, Buffer.alloc(SALT_BYTES), COST);
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}

export function oneTimePassword(): string {
  const pick = (): string => ONE_TIME_CHARACTERS.charAt(randomInt(ONE_TIME_CHARACTERS.length));
  return Array.from({ length: ONE_TIME_LENGTH }, pick).join('');
}
