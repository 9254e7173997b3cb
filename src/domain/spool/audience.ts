import { type Actor, hasRole, rangeCovers, type Role } from '../access/actor.ts';

/** Who may see a spool file. */
export interface Audience {
  /** None means its maker alone. */
  readonly roles: readonly Role[];
  /** The quals or qual ranges that it tells of. None means all. */
  readonly quals: readonly string[];
  readonly departments: readonly string[];
}

function coversAll(
  own: readonly string[],
  needed: readonly string[],
  covers: (own: string, needed: string) => boolean,
): boolean {
  if (own.length === 0) return true;
  return needed.length > 0 && needed.every((item) => own.some((range) => covers(range, item)));
}

/** Holds for the maker too: whoever loses a role or a qual loses its reports. */
export function maySee(actor: Actor, makerId: string, audience: Audience): boolean {
  if (actor.system) return true;
  const allowed = audience.roles.length === 0 ? actor.userId === makerId : hasRole(actor, audience.roles);
  return (
    allowed &&
    coversAll(actor.quals, audience.quals, rangeCovers) &&
    coversAll(actor.departments, audience.departments, (own, needed) => own === needed)
  );
}
