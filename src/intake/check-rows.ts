import { type Refusal, refusalOf } from '#values/refusal';
import {
  cellReader,
  type DateOrder,
  type DecimalMark,
  type Evidence,
  settle,
  type Verdict,
} from './cell-values.ts';
import { headerOf } from './columns.ts';
import type { Gathered, GatheredRow } from './gather-rows.ts';
import type { AnyRow, TableKind } from './kind.ts';
import type { FoundColumn, Layout } from './layout.ts';
import type { Problem } from './problems.ts';
import { RowQueue } from './row-queue.ts';
import { textOf } from './table/table.ts';

const LIKE_AN_SSN = /^\d{3}[- ]?\d\d[- ]?\d{4}$/;
const TOTALS = /^(grand |sub[ -]?)?totals?( for .*|:)?$/i;

export interface Conventions {
  readonly dates?: DateOrder;
  readonly decimal?: DecimalMark;
}

/** A row whose cells are all good. */
export interface CheckedRow {
  readonly line: number;
  readonly values: AnyRow;
}

/** Names the column that a refusal concerns, with the value that the file has there. */
function problemAt(
  { fields }: Layout,
  { line, cells }: GatheredRow,
  name: string | undefined,
  cause: string,
): Problem {
  const index = fields.findIndex((field) => field.name === name);
  const field = fields[index];
  if (!field) return { line, column: name && headerOf(name), cause };
  const value = textOf(cells[index] ?? '');
  // An SSN may have slipped into the wrong column, and this message is kept in logs that are never erased.
  const mayBeSsn =
    LIKE_AN_SSN.test(value) && name !== 'employeeId' && fields.some((each) => each.name === 'ssn');
  const hidden = field.column.secret || field.column.confidential || mayBeSsn;
  return { line, column: field.header, value: hidden ? undefined : value, cause };
}

/** The same for rows that the rules refused, whose cells are looked up again. */
export function* withValues(
  layout: Layout,
  { batches }: Gathered,
  refusals: ReadonlyMap<number, Pick<Refusal, 'field' | 'message'>>,
): Generator<Problem> {
  if (refusals.size === 0) return;
  for (const batch of batches) {
    for (const row of batch) {
      const refusal = refusals.get(row.line);
      if (refusal) yield problemAt(layout, row, refusal.field, refusal.message);
    }
  }
}

export const sameKeyCause = (kind: TableKind, line: number): string =>
  `Line ${line} has the same ${kind.key.map(headerOf).join(', ')}`;

/** A function of its own, so that the queue's closures do not keep the checks' tables in memory. */
function queueOf(names: readonly string[], blankRow: AnyRow): RowQueue<CheckedRow> {
  return new RowQueue<CheckedRow>(
    ({ line, values }) => [line, ...names.map((name) => values[name])],
    (flat) => {
      const values = { ...blankRow };
      names.forEach((name, index) => (values[name] = flat[index + 1]));
      return { line: flat[0] as number, values };
    },
  );
}

/** Reads every cell and looks for repeated keys. It needs no database, so it runs outside the write lock. */
export function checkRows(
  kind: TableKind,
  layout: Layout,
  gathered: Gathered,
  given: Conventions,
  report: (problem: Problem) => void,
  onRows: (count: number) => void,
): Iterable<readonly CheckedRow[]> {
  const { delimiter } = layout.table;
  const verdictOn = <Way extends string>(
    field: FoundColumn,
    evidence: ReadonlyMap<FoundColumn, Evidence<Way>>,
    option: Way | undefined,
  ): Verdict<Way> => ({
    way: option ?? settle(evidence.get(field) ?? new Map<Way, number>(), [...evidence.values()]),
    usByDefault: delimiter === ',' || delimiter === '\t',
  });
  const readers = layout.fields.map((field, index) => ({
    name: field.name,
    index,
    read: cellReader(field.name, field.column, {
      dates: verdictOn(field, gathered.dates, given.dates),
      decimal: verdictOn(field, gathered.decimal, given.decimal),
    }),
  }));
  // Rows copied from one pattern share their shape, which keeps them small and quick.
  const blankRow = Object.fromEntries(readers.map(({ name }): [string, unknown] => [name, null]));
  const lineOfKey = new Map<string, number>();

  const check = (source: GatheredRow): CheckedRow | undefined => {
    const { line, cells } = source;
    if (source.overlong) {
      const cause = `The row has more cells than the header. Put quotes around text that holds "${delimiter}"`;
      return void report({ line, cause });
    }
    const values = { ...blankRow };
    const faulty = new Map<string, string>();
    for (const { name, index, read } of readers) {
      try {
        values[name] = read(cells[index] ?? '');
      } catch (error) {
        faulty.set(name, refusalOf(error).message);
      }
    }
    if (faulty.size > 0) {
      const keyless = kind.key.some((name) => faulty.has(name));
      if (keyless && cells.some((cell) => TOTALS.test(textOf(cell))))
        return void report({ line, cause: 'This is a row of totals. Delete it' });
      for (const [name, cause] of faulty) report(problemAt(layout, source, name, cause));
      if (keyless) return undefined;
    }
    const key = kind.key.map((name) => values[name]).join('\0');
    const twin = lineOfKey.get(key);
    if (twin) return void report({ line, cause: sameKeyCause(kind, twin) });
    lineOfKey.set(key, line);
    return faulty.size === 0 ? { line, values } : undefined;
  };

  const checked = queueOf(
    readers.map(({ name }) => name),
    blankRow,
  );
  for (const batch of gathered.batches) {
    checked.put(batch.map(check).filter((row) => row !== undefined));
    onRows(batch.length);
  }
  return checked;
}
