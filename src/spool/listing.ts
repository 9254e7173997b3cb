import type { Actor } from '#domain/access/actor';
import type { Context, Site } from '#domain/site/context';
import { withDrafts } from '#domain/spool/drafts';
import type { NewSpoolFile } from '#domain/spool/spool-files';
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
  return withDrafts(site, actor, async (draft) =>
    site.change(actor, await draft({ code, title, roles: [], pages }), 'personal'),
  );
}

interface ReadyMade extends Pick<NewSpoolFile, 'code' | 'title' | 'name' | 'roles' | 'quals'> {
  /** What the spool's viewer shows; a CSV file's own lines when left out. */
  readonly lines?: readonly string[];
}

/** The spool file for something that was made elsewhere, such as a download or a PDF of checks. */
export function readyMade(
  context: Context,
  file: ReadyMade & ({ readonly csv: string } | { readonly pdf: Buffer }),
): NewSpoolFile {
  const { code, title, lines = 'csv' in file ? file.csv.trimEnd().split(/\r?\n/) : [] } = file;
  const blocks = lines.map((line) => ({ lines: [line], top: [] }));
  const pages = lines.length === 0 ? [] : paginate(context, { code, title, notes: [] }, [{ blocks }]);
  return { ...file, format: 'csv' in file ? 'csv' : 'pdf', pages };
}
