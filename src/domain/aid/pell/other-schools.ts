// What other schools have paid of this year's Pell.
import { type Isir, pellPayments } from '#formats/federal-aid/isir-record';
import type { Context } from '../../site/context.ts';
import { allCampuses } from '../campuses/campuses.ts';

/** Codes are compared as numbers, since the ISIR's field is wider than a school code. */
const plain = (code: string): string => code.replace(/^0+/, '');

/** Every code under which the ISIR may list a payment by one of the site's campuses. */
export async function ownSchoolCodes(context: Context): Promise<ReadonlySet<string>> {
  const campuses = await allCampuses(context);
  const codes = campuses.flatMap(({ schoolCode, routingId, opeId }) => [schoolCode, routingId, opeId]);
  return new Set(codes.filter((code) => code !== null).map(plain));
}

/** In thousandths of a percent of an award. `elsewhere` is null where the ISIR's figure cannot be read. */
export function sharesUsed(
  isir: Isir,
  ownCodes: ReadonlySet<string>,
): { here: number; elsewhere: number | null } {
  const shares = (isOwn: boolean): (number | null)[] =>
    pellPayments(isir)
      .filter(({ school }) => ownCodes.has(plain(school)) === isOwn)
      .map(({ used }) => used);
  const total = (each: readonly (number | null)[]): number =>
    each.reduce<number>((sum, used) => sum + (used ?? 0), 0);
  const others = shares(false);
  return { here: total(shares(true)), elsewhere: others.includes(null) ? null : total(others) };
}
