import type { Actor } from '#domain/access/actor';
import type { Site } from '#domain/site/context';
import { addToSpool } from '#domain/spool/add-file';
import { paginate } from './pages.ts';

export interface Listing {
  readonly code: string;
  readonly title: string;
  /** Repeated on each page. */
  readonly headings: readonly string[];
  readonly lines: readonly string[];
}

/** Prints what a screen lists, for its user's eyes only, and gives the spool number. */
export async function spoolListing(
  site: Site,
  actor: Actor,
  { code, title, headings, lines }: Listing,
): Promise<number> {
  const blocks = lines.map((line) => ({ lines: [line], top: headings }));
  const pages = paginate(await site.read(actor), { code, title, notes: [] }, [{ blocks }]);
  return site.change(actor, (change) => addToSpool(change, { code, title, roles: [], pages }));
}
