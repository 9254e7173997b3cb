import { randomBytes, scrypt } from 'node:crypto';
import type { Change, Context } from '../../site/context.ts';

// Four characters cannot withstand a search of a stolen file at any cost: the lockout is what guards a PIN.
const COST = { N: 4096 };

// One salt serves the whole site, so that equal PINs collide and a PIN alone finds its signer.
function hash(pin: string, salt: Buffer): Promise<string> {
  return new Promise((resolve, reject) => {
    scrypt(pin.toUpperCase(), salt, 32, COST, (error, key) => {
      if (error) reject(error);
      else resolve(key.toString('base64'));
    });
  });
}

/** Undefined while the site has no PIN at all. */
export async function hashToLookUp({ db }: Context, pin: string): Promise<string | undefined> {
  const stored = await db.selectFrom('pinSalt').select('salt').executeTakeFirst();
  return stored && hash(pin, stored.salt);
}

export async function hashToStore(change: Change, pin: string): Promise<string> {
  const hashed = await hashToLookUp(change, pin);
  if (hashed) return hashed;
  const salt = randomBytes(16);
  await change.db.insertInto('pinSalt').values({ id: 1, salt }).execute();
  return hash(pin, salt);
}
