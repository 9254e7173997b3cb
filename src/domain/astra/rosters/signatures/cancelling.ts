import { refuse } from '#values/refusal';
import { requirePerson } from '../../../access/actor.ts';
import type { Change } from '../../../site/context.ts';
import { type RosterKey, rosterLabel } from '../entries.ts';
import { loadRoster, type Place, PLACE_NAMES, type Roster, whyNotFrozen } from '../roster.ts';
import {
  countWrongPin,
  forgetWrongPins,
  placeMeant,
  requireTriesLeft,
  signerFor,
  SIGNING_USERS,
} from './pin-check.ts';

const LEVELS = ['level1', 'level2'] as const;

export interface CancellingRequest extends RosterKey {
  readonly pins: { readonly [Level in (typeof LEVELS)[number]]?: string | null | undefined };
}

async function revoke(change: Change, roster: Roster, place: Place, signerId: string): Promise<void> {
  const { db } = change;
  const { period, qual, payClass } = roster;
  const rosterId = db
    .selectFrom('rosters')
    .select('id')
    .where((where) => where.and({ period, qual, payClass }));
  await db
    .deleteFrom('rosterSignatures')
    .where('rosterId', '=', rosterId)
    .where('place', 'in', place === 'level1' ? LEVELS : [place])
    .execute();
  // Removing the lines frees their shares and hours.
  if (place === 'level1') await db.deleteFrom('rosterLines').where('rosterId', '=', rosterId).execute();
  change.audit(
    'revoke',
    rosterLabel(roster),
    `${place} of ${roster.signatures[place]?.signerId}, by ${signerId}`,
  );
}

/**
 * Anyone who could give a signature may revoke it. Level 1 takes level 2 with it and opens the roster to hours again.
 * Gives the lowest place revoked. As in signing, a wrong PIN is refused after the commit: do nothing else in the change.
 */
export async function cancelAuthorization(change: Change, request: CancellingRequest): Promise<Place | null> {
  requirePerson(change.actor, SIGNING_USERS);
  const roster = await loadRoster(change, request);
  const closed = whyNotFrozen(roster.dates, change.now.day);
  if (closed) refuse(closed, 'level1');

  let lowest: { place: Place; signerId: string } | undefined;
  for (const typedAt of LEVELS) {
    const pin = request.pins[typedAt];
    if (!pin) continue;
    const place = placeMeant(roster, typedAt);
    if (!roster.signatures[place])
      refuse(`There is no signature of ${PLACE_NAMES[place]} to cancel`, typedAt);
    await requireTriesLeft(change, typedAt);
    const signer = await signerFor(change, roster, place, pin);
    if (!signer) {
      await countWrongPin(change, roster, typedAt);
      return null;
    }
    lowest ??= { place, signerId: signer.employeeId };
  }
  if (!lowest) refuse('Type a PIN, then press PF10', 'level1');
  await forgetWrongPins(change);
  await revoke(change, roster, lowest.place, lowest.signerId);
  return lowest.place;
}
