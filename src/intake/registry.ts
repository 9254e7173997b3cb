import { isirReader } from '#domain/aid/isirs/stage';
import { achReturnsReader } from '#domain/saas/ach/returns';
import type { Context } from '#domain/site/context';
import { refuse } from '#values/refusal';
import { suggestion } from '#values/suggestion';
import { bankFileReader } from './bank/import-bank-file.ts';
import { isirLayoutReader } from './isir-layouts.ts';
import type { AnyExport, Kind } from './kind.ts';
import type { Reader } from './receive.ts';

// A file without a default export holds what several kinds share.
const files = import.meta.glob<{ default?: readonly (AnyExport | Kind)[] }>('./kinds/**/*.ts', {
  eager: true,
});
const applicationOf = (path: string): string => path.split(/\/|\.ts$/)[2] ?? '';
const declared = Object.entries(files).flatMap(([path, file]) =>
  (file.default ?? []).map((kind) => ({ ...kind, application: applicationOf(path) })),
);

type Registered = (typeof declared)[number];

const isKind = <T extends AnyExport>(entry: T): entry is T & Kind => 'storeMany' in entry;

function inLoadOrder(entries: readonly Registered[]): Registered[] {
  const ordered = new Set<Registered>();
  const place = (entry: Registered): void => {
    if (isKind(entry)) for (const name of entry.after ?? []) place(named(entries, name, 'import'));
    ordered.add(entry);
  };
  entries.filter(isKind).forEach(place);
  return [...new Set([...ordered, ...entries])];
}

const spelled = (name: string): string => name.toLowerCase().replaceAll('_', '-');

function named<T extends AnyExport>(entries: readonly T[], name: string, command: string): T {
  const found = entries.find((entry) => entry.name === spelled(name));
  if (found) return found;
  const names = entries.map((entry) => entry.name);
  const meant = suggestion(spelled(name), names);
  return refuse(`There is no kind "${name}" to ${command}. ${meant}See "greenbar ${command} --list"`);
}

/** Each kind comes after those it refers to. */
export const allExports = inLoadOrder(declared);
export const allKinds = allExports.filter(isKind);

/** A file with a format of its own, not a table of columns, that `greenbar import` takes. */
export interface FileKind {
  readonly name: string;
  readonly application: string;
  readonly about: string;
  readonly reader: Reader;
  /** What `--template` says, where an export serves as one. */
  readonly instead?: string;
}

export const allFileKinds: readonly FileKind[] = [
  {
    reader: isirReader,
    application: 'aid',
    about: "A file of the Department's ISIRs, staged for the next ISIR-LOAD",
  },
  {
    reader: isirLayoutReader,
    application: 'aid',
    about: "A new year's ISIR positions (field, start, end), checked on the ISIRs of --sample FILE",
    instead: 'has no template. Start from "greenbar export isir-layouts"',
  },
  {
    reader: bankFileReader,
    application: 'saas',
    about: "The bank's own CSV, Excel, BAI2 or OFX file of paid checks",
  },
  {
    reader: achReturnsReader,
    application: 'saas',
    about: "The bank's NACHA file of ACH returns and notifications of change",
  },
].map((kind) => ({ ...kind, name: kind.reader.kind }));

export const allImports = [...allKinds, ...allFileKinds];

export const fileKindNamed = (name: string): FileKind | undefined =>
  allFileKinds.find((kind) => kind.name === spelled(name));
export const kindNamed = (name: string): Kind => named(allKinds, name, 'import');
export const exportNamed = (name: string): AnyExport => named(allExports, name, 'export');

async function hasRecords(context: Context, kind: Kind): Promise<boolean> {
  for await (const row of await kind.rows(context, {})) return Boolean(row);
  return false;
}

/** The kinds that `kind` rests on and that have no record yet, in the order to load them. */
export async function unloadedBefore(context: Context, kind: Kind): Promise<string[]> {
  const names: string[] = [];
  const { application } = named(allKinds, kind.name, 'import');
  for (const earlier of (kind.after ?? []).map((name) => named(allKinds, name, 'import'))) {
    // Work-study can take its supervisors from ASTRA's employees, but a site without ASTRA needs none.
    if (earlier.application === 'astra' && application !== 'astra') continue;
    if (!(await hasRecords(context, earlier)))
      names.push(...(await unloadedBefore(context, earlier)), earlier.name);
  }
  return [...new Set(names)];
}
