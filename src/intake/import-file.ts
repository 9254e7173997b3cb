import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Actor } from '#domain/access/actor';
import { isNamedFor } from '#domain/control/inbox/receipts';
import type { Site } from '#domain/site/context';
import { Refusal, refusalOf, refuse } from '#values/refusal';
import { type CheckedRow, checkRows, withValues } from './check-rows.ts';
import { gather, type Gathered } from './gather-rows.ts';
import { headerMatcher } from './headers.ts';
import type { Kind, TableKind } from './kind.ts';
import { findLayout, type Layout, renamings } from './layout.ts';
import { BadRows, printable, type Problem } from './problems.ts';
import { type ImportOptions, type LocalFile, type Reader, receiveFile } from './receive.ts';
import { type Counts, storeRows } from './store-rows.ts';
import { readTables } from './table/read-tables.ts';
import { type Table, textOf } from './table/table.ts';

const MOST_PROBLEMS = 100_000;
/** Long enough for a save that waits to find the write lock free. */
const PAUSE_MILLISECONDS = 4;

const sumOfCounts = (first: Counts, second: Counts): Counts => ({
  added: first.added + second.added,
  changed: first.changed + second.changed,
  unchanged: first.unchanged + second.unchanged,
});

const describeCounts = ({ added, changed, unchanged }: Counts): string =>
  `${added} added, ${changed} changed, ${unchanged} unchanged`;

export async function readTable(
  kind: TableKind,
  path: string,
  options: ImportOptions,
): Promise<[Layout, Gathered]> {
  const match = headerMatcher(kind.columns, renamings(kind, options.column));
  const read = async (tables: readonly Table[]): Promise<[Layout, Gathered]> => {
    const layout = await findLayout(tables, kind, match, options.sheet);
    return [layout, await gather(layout, (fraction) => options.onProgress?.('Reading', fraction))];
  };
  try {
    if (options.table) return await read([options.table]);
    return await readTables(path, read, (cells) => match(cells.map(textOf)).found.size);
  } catch (error) {
    return refuse(printable(`${path}: ${refusalOf(error).message}`));
  }
}

/** The write lock is taken only once the file has been read and its cells checked. */
async function takeTable(kind: Kind, file: LocalFile): Promise<Counts> {
  const { path, options } = file;
  const [layout, gathered] = await readTable(kind, path, options);
  for (const warning of [...layout.warnings, ...gathered.warnings]) file.remark(warning);

  const problems: Problem[] = [];
  const refusals = new Map<number, Pick<Refusal, 'field' | 'message'>>();
  const refuseFrom = (count: number): void => {
    if (problems.length + refusals.size < count) return;
    const all = [...problems, ...withValues(layout, gathered, refusals)];
    throw new BadRows(printable(path), all, count < MOST_PROBLEMS);
  };
  const report = (problem: Problem): void => {
    problems.push(problem);
    refuseFrom(MOST_PROBLEMS);
  };
  const progressOf = (stage: string): ((rows: number) => void) => {
    let done = 0;
    return (rows) => options.onProgress?.(stage, (done += rows) / (gathered.count || 1));
  };
  const checked = checkRows(kind, layout, gathered, options, report, progressOf('Checking'));

  let counts = { added: 0, changed: 0, unchanged: 0 };
  const onStored = progressOf(options.dryRun ? 'Trying' : 'Storing');
  const onRefusal = ({ line }: CheckedRow, { field, message }: Refusal): void => {
    refusals.set(line, { field, message });
    refuseFrom(MOST_PROBLEMS);
  };
  if (options.dryRun && kind.independent) {
    for (const batch of checked) {
      await file.store(async (change) => {
        counts = sumOfCounts(
          counts,
          await storeRows(change, kind, [batch], onRefusal, onStored, file.remark),
        );
        return describeCounts(counts);
      });
      await sleep(PAUSE_MILLISECONDS);
    }
    refuseFrom(1);
    return counts;
  }
  await file.store(async (change) => {
    // Good rows go through the rules even beside bad ones, so that one run names every fault.
    const remarks = new Set<string>();
    const store = (): Promise<Counts> =>
      storeRows(change, kind, checked, onRefusal, onStored, (text) => remarks.add(text));
    counts = await (kind.around?.(change, store) ?? store());
    refuseFrom(1);
    const warning = counts.added > 0 && (await kind.warning?.(change));
    for (const remark of [...remarks, ...(await change.warnings()), warning, await kind.held?.(change)])
      if (remark) file.remark(remark);
    if (counts.added + counts.changed > 0)
      change.audit('import', kind.name, `${printable(basename(path))}: ${describeCounts(counts)}`);
    return describeCounts(counts);
  });
  return counts;
}

export const tableReader = (kind: Kind): Reader => ({
  kind: kind.name,
  recognises: ({ name }) => isNamedFor(name, kind.name),
  take: async (file) => describeCounts(await takeTable(kind, file)),
});

/** For a file that nobody watches. */
export const unattendedReader = (kind: Kind): Reader => ({
  ...tableReader(kind),
  take(file) {
    const storeMany: Kind['storeMany'] = (change, rows, remark) =>
      kind.storeUnattended?.(change, rows, file.remark) ?? kind.storeMany(change, rows, remark);
    return tableReader({ ...kind, storeMany }).take(file);
  },
});

/** Receives a table, for a caller that wants the counts as numbers. */
export async function importFile(
  site: Site,
  actor: Actor,
  kind: Kind,
  path: string,
  options?: ImportOptions,
): Promise<Counts> {
  let counts = { added: 0, changed: 0, unchanged: 0 };
  const take: Reader['take'] = async (file) => describeCounts((counts = await takeTable(kind, file)));
  await receiveFile(site, actor, { ...tableReader(kind), take }, path, options);
  return counts;
}
