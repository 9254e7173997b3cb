import type { Change } from '#domain/site/context';
import { addToSpool, type NewSpoolFile } from '#domain/spool/add-file';
import { paginate } from './pages.ts';

interface ReadyMade extends Pick<NewSpoolFile, 'code' | 'title' | 'name' | 'roles' | 'quals'> {
  /** What the spool's viewer shows; a CSV file's own lines when left out. */
  readonly lines?: readonly string[];
}

/** Spools a file that was made elsewhere, such as a download or a PDF of checks, and gives its number. */
export function spoolReadyMade(
  change: Change,
  file: ReadyMade & ({ readonly csv: string } | { readonly pdf: Buffer }),
): Promise<number> {
  const { code, title, lines = 'csv' in file ? file.csv.trimEnd().split(/\r?\n/) : [] } = file;
  const blocks = lines.map((line) => ({ lines: [line], top: [] }));
  const pages = lines.length === 0 ? [] : paginate(change, { code, title, notes: [] }, [{ blocks }]);
  return addToSpool(change, { ...file, format: 'csv' in file ? 'csv' : 'pdf', pages });
}
