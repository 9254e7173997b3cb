import { Refusal, refuse } from '#values/refusal';
import type { Role } from '../../../access/actor.ts';
import type { Change, Context } from '../../../site/context.ts';
import { CLERKS, PAYROLL } from '../../roles.ts';
import { findSignerByPin, holdsPlace, type Signer } from '../../signers/signers.ts';
import { rosterLabel } from '../entries.ts';
import { type Place, PLACE_NAMES, type Roster } from '../roster.ts';

/** Who may be signed on at the terminal where a PIN is typed. */
export const SIGNING_USERS: readonly Role[] = [...CLERKS, ...PAYROLL];

const MOST_WRONG_PINS = 5;
const STOPPED = `${MOST_WRONG_PINS} wrong PINs in a row. You cannot sign until an admin resets your user`;

type Needs = Pick<Roster, 'qual' | 'payClass' | 'levelsNeeded'>;

/** A qual that needs one level has only level 1's place, and a PIN of either level fills it. */
export function placeMeant({ levelsNeeded }: Needs, typedAt: Place): Place {
  return typedAt === 'level2' && levelsNeeded === 1 ? 'level1' : typedAt;
}

export function maySign(signer: Signer, { qual, payClass, levelsNeeded }: Needs, place: Place): boolean {
  if (place === 'preparer') return holdsPlace(signer, qual, payClass, place);
  const levels = levelsNeeded === 1 ? ([1, 2] as const) : ([place === 'level1' ? 1 : 2] as const);
  return levels.some((level) => holdsPlace(signer, qual, payClass, level));
}

/** An unknown PIN and someone else's give the same answer, so that trying tells nothing about which PINs exist. */
export async function signerFor(
  context: Context,
  roster: Roster,
  place: Place,
  pin: string,
): Promise<Signer | undefined> {
  const signer = await findSignerByPin(context, pin);
  return signer && maySign(signer, roster, place) ? signer : undefined;
}

async function wrongPinsSoFar({ db, actor }: Context): Promise<number> {
  const users = db.selectFrom('users').select('wrongPins');
  return (await users.where('userId', '=', actor.userId).executeTakeFirst())?.wrongPins ?? 0;
}

async function storeWrongPins({ db, actor }: Change, wrongPins: number): Promise<void> {
  await db.updateTable('users').set({ wrongPins }).where('userId', '=', actor.userId).execute();
}

export async function requireTriesLeft(context: Context, typedAt: Place): Promise<void> {
  if ((await wrongPinsSoFar(context)) >= MOST_WRONG_PINS) refuse(STOPPED, typedAt);
}

export const forgetWrongPins = (change: Change): Promise<void> => storeWrongPins(change, 0);

/** Refuses only once the change has committed, since a rollback would undo the count. */
export async function countWrongPin(change: Change, roster: Roster, typedAt: Place): Promise<void> {
  const count = (await wrongPinsSoFar(change)) + 1;
  await storeWrongPins(change, count);
  change.audit('wrong PIN', rosterLabel(roster), `${typedAt}, ${count} in a row`);
  const left = MOST_WRONG_PINS - count;
  const notValid = `PIN is not valid for ${PLACE_NAMES[typedAt]} of ${roster.qual} ${roster.payClass}`;
  const message = left > 0 ? `${notValid}. Tries left: ${left}` : STOPPED;
  change.afterCommit(() => Promise.reject(new Refusal(message, typedAt)));
}
