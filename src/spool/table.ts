import { csvText } from '#formats/csv';
import { inBatchesOf } from '#values/batches';
import { cents, formatHundredths, formatMoney } from '#values/hundredths';
import { repeatable, type Rows } from '#values/rows';
import { fit } from '#values/text';
import type { ValueType } from '#values/value-type';
import { type Block, PAGE_WIDTH, type Part } from './pages.ts';

/** How one field of a row is printed. A missing value leaves its place blank. */
export interface Column<T> {
  /** `\n` makes it two lines. */
  readonly heading: string;
  readonly width: number;
  readonly numeric: boolean;
  readonly show: (value: T) => string;
  /** The form used in CSV. */
  readonly plain: (value: T) => string;
}

const hundredths = (value: number): string => formatHundredths(cents(value));
const money = (value: number): string => formatMoney(cents(value));

export const column = {
  text(heading: string, width: number): Column<string> {
    return { heading, width, numeric: false, show: String, plain: String };
  },
  /** Points, hours or a rate in hundredths: `12.50`. */
  amount(heading: string, width = 9): Column<number> {
    return { heading, width, numeric: true, show: hundredths, plain: hundredths };
  },
  /** Cents: `1,234.50`. */
  money(heading: string, width = 13): Column<number> {
    return { heading, width, numeric: true, show: money, plain: hundredths };
  },
  count(heading: string, width = 6): Column<number> {
    return { heading, width, numeric: true, show: String, plain: String };
  },
  /** As a screen shows it. */
  of<T>(heading: string, type: ValueType<T>): Column<T> {
    const show = (value: T): string => type.format(value);
    return { heading, width: type.width, numeric: type.numeric ?? false, show, plain: show };
  },
};

type Field<Row> = keyof Row & string;
type NumberField<Row> = {
  [Name in Field<Row>]: NonNullable<Row[Name]> extends number ? Name : never;
}[Field<Row>];

// The compiler checks a declaration once before it knows what the query gives; any name must pass then.
type OnceKnown<Row, Names> = unknown extends Row ? string : Names;

export type Counted<Row> = Omit<Rows<Row>, 'slice'>;

/** A group of rows: it ends where the field `by` changes, so the query must sort by it. */
export interface Break<Row> {
  readonly by: OnceKnown<Row, Field<Row>>;
  /** From the group's first row; the value of `by` when left out. Repeated on the group's later pages. */
  readonly heading?: ((row: Row) => string | readonly string[]) | false;
  /** The label of the subtotal line. */
  readonly total?: ((row: Row) => string) | false;
  /** Other fields that the heading shows, which CSV then gives on every record. */
  readonly shows?: readonly OnceKnown<Row, Field<Row>>[];
  readonly newPage?: boolean;
  /** Text under the subtotal, such as signature lines. */
  readonly after?: (row: Row, rows: Counted<Row>) => readonly string[];
}

export interface Layout<Row> {
  /** By field of the row, from left to right. In CSV, `hourlyRate` is headed `hourly_rate`. */
  readonly columns: { readonly [Name in Field<Row>]?: Column<NonNullable<Row[Name]>> };
  /** The outermost first. */
  readonly breaks?: readonly Break<Row>[];
  /** The columns that are added up at each break and at the end. */
  readonly totals?: readonly OnceKnown<Row, NumberField<Row>>[];
  /** Further lines under a row. */
  readonly under?: (row: Row) => readonly string[];
  /** Text under the grand total. */
  readonly after?: (rows: Counted<Row>) => readonly string[];
}

interface PlacedColumn<Row> extends Column<unknown> {
  readonly field: Field<Row>;
  readonly totalled: boolean;
}

function placeColumns<Row>({ columns, totals = [] }: Layout<Row>): PlacedColumn<Row>[] {
  const placed = (Object.entries(columns) as [Field<Row>, Column<unknown>][]).map(([field, column]) => ({
    ...column,
    field,
    width: Math.max(column.width, ...column.heading.split('\n').map((line) => line.length)),
    totalled: totals.some((name) => name === field),
  }));
  const width = placed.reduce((sum, column) => sum + column.width + 1, -1);
  if (width > PAGE_WIDTH) throw new RangeError(`The columns take ${width} of ${PAGE_WIDTH} places`);
  return placed;
}

function across<Row>(
  columns: readonly PlacedColumn<Row>[],
  cell: (column: PlacedColumn<Row>) => string,
): string {
  const used = columns.reduce((sum, column) => sum + column.width + 2, -2);
  const gap = used <= PAGE_WIDTH ? '  ' : ' ';
  return columns.map((column) => fit(cell(column), column.width, column.numeric)).join(gap);
}

function columnHeadings<Row>(columns: readonly PlacedColumn<Row>[]): string[] {
  const height = Math.max(...columns.map((column) => column.heading.split('\n').length));
  const words = Array.from({ length: height }, (_, line) =>
    across(columns, (column) => column.heading.split('\n').at(line - height) ?? ''),
  );
  return [...words, across(columns, (column) => '-'.repeat(column.width))];
}

/** By the field of each totalled column. */
type Sums = Record<string, number>;

function totalLines<Row>(
  columns: readonly PlacedColumn<Row>[],
  totals: Sums,
  label: string,
  rule: string,
): string[] {
  if (!columns.some((column) => column.totalled)) return [];
  const rules = across(columns, (column) => (column.totalled ? rule.repeat(column.width) : ''));
  const sums = across(columns, (column) => (column.totalled ? column.show(totals[column.field] ?? 0) : ''));
  const fitsBeside = label.length < sums.search(/\S/);
  return fitsBeside ? [rules, label + sums.slice(label.length)] : [rules, label, sums];
}

const shown = (value: unknown, form: (value: unknown) => string): string =>
  value === null || value === undefined ? '' : form(value);

/** Puts `lines` before the first block, so that a heading never ends a page. */
function* headed(blocks: Iterable<Block>, { lines, top, newPage }: Block): Generator<Block> {
  let isFirst = true;
  for (const block of blocks) {
    if (isFirst) {
      const body = block.lines[0] === '' ? block.lines.slice(1) : block.lines;
      yield { lines: [...lines, ...body], top, newPage: newPage || block.newPage };
    } else yield block;
    isFirst = false;
  }
}

/** One pass through a table's rows. */
interface Pass<Row> {
  readonly layout: Layout<Row>;
  readonly columns: readonly PlacedColumn<Row>[];
  readonly rows: Rows<Row>;
  readonly rest: Iterator<Row, unknown>;
  /** The first row that is not yet laid out, and its index. */
  next: IteratorResult<Row, unknown>;
  index: number;
}

/** The table, or a group of one of its breaks. */
interface Group<Row> {
  readonly holds: (row: Row) => boolean;
  readonly sums: Sums;
}

/** Lays out rows for as long as they are in all of `groups`, of which the whole table is the first. */
function* blocksOf<Row>(
  pass: Pass<Row>,
  groups: readonly Group<Row>[],
  top: readonly string[],
): Generator<Block> {
  const { layout, columns } = pass;
  const level = layout.breaks?.[groups.length - 1];
  while (!pass.next.done) {
    const row = pass.next.value;
    if (!groups.every(({ holds }) => holds(row))) return;
    if (level) {
      yield* groupFrom(pass, groups, top, level, row);
      continue;
    }
    for (const { field, totalled } of columns)
      if (totalled) for (const { sums } of groups) sums[field] = (sums[field] ?? 0) + Number(row[field] ?? 0);
    pass.next = pass.rest.next();
    pass.index += 1;
    yield {
      lines: [across(columns, (each) => shown(row[each.field], each.show)), ...(layout.under?.(row) ?? [])],
      top,
    };
  }
}

function* groupFrom<Row>(
  pass: Pass<Row>,
  outer: readonly Group<Row>[],
  top: readonly string[],
  level: Break<Row>,
  first: Row,
): Generator<Block> {
  const { newPage, after } = level;
  const by = level.by as Field<Row>;
  const { heading = (row) => shown(row[by], String), total = (row) => `Total ${shown(row[by], String)}` } =
    level;
  const headings = heading ? [heading(first)].flat() : [];
  const continued = [...top, ...headings.map((line, index) => (index === 0 ? `${line} (continued)` : line))];
  const group: Group<Row> = { holds: (row) => row === first || row[by] === first[by], sums: {} };
  const start = pass.index;
  yield* headed(blocksOf(pass, [...outer, group], continued), { lines: ['', ...headings], top, newPage });
  const end = pass.index;
  const own = { ...repeatable(() => pass.rows.slice(start, end)), length: end - start };
  const foot = [
    ...(total ? totalLines(pass.columns, group.sums, total(first), '-') : []),
    ...(after ? ['', ...after(first, own)] : []),
  ];
  yield { lines: foot, top: continued };
}

const ROWS_A_PIECE = 500;

/** One record a row and no totals, so that a spreadsheet can add it up. The fields of the breaks come first. */
function* csvOf<Row>(
  layout: Layout<Row>,
  columns: readonly PlacedColumn<Row>[],
  rows: Iterable<Row>,
): Generator<string> {
  const groupFields = (layout.breaks ?? [])
    .flatMap(({ by, shows = [] }) => [by, ...shows])
    .filter((field) => !(field in layout.columns))
    .map((field) => ({ field: field as Field<Row>, plain: String }));
  const fields = [...groupFields, ...columns];
  const header = fields.map(({ field }) => field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
  yield csvText([header]);
  for (const some of inBatchesOf(ROWS_A_PIECE, rows))
    yield csvText(some.map((row) => fields.map(({ field, plain }) => shown(row[field], plain))));
}

interface Section {
  readonly title?: string;
  readonly newPage?: boolean;
}

export function table<Row>(rows: Rows<Row>, layout: NoInfer<Layout<Row>> & Section): Part {
  const columns = placeColumns(layout);
  const titles = layout.title ? [layout.title] : [];
  const top = [...titles, ...columnHeadings(columns)];
  const opening = { lines: ['', ...top], top: [], newPage: layout.newPage };
  const csv = (): Iterable<string> => csvOf(layout, columns, rows);
  if (rows.length === 0) {
    return { blocks: [], placeholder: { ...opening, lines: ['', ...titles, 'Nothing matched.'] }, csv };
  }
  function* blocks(): Generator<Block> {
    const rest = rows[Symbol.iterator]();
    const sums: Sums = {};
    let newPages = 0;
    const pass = { layout, columns, rows, rest, next: rest.next(), index: 0 };
    for (const block of blocksOf(pass, [{ holds: () => true, sums }], top)) {
      if (block.newPage) newPages += 1;
      yield block;
    }
    const foot = [
      ...totalLines(columns, sums, layout.breaks?.length ? 'Grand total' : 'Total', '='),
      ...(layout.after ? ['', ...layout.after(rows)] : []),
    ];
    // Where each group is a document of its own, as a roster is, the grand total is no part of the last.
    const ownPage = foot.length > 0 && layout.breaks?.some((level) => level.newPage && level.after);
    const single = newPages === 1;
    if (!ownPage || !single || layout.after) yield { lines: foot, top, newPage: ownPage && !single };
  }
  return { blocks: repeatable(() => headed(blocks(), opening)), csv };
}

/** Prints nothing, but gives a run of notices or forms its CSV. */
export function records<Row>(rows: Iterable<Row>, columns: NoInfer<Layout<Row>['columns']>): Part {
  const fields = Object.entries(columns) as [Field<Row>, Column<unknown>][];
  const placed = fields.map(([field, column]) => ({ ...column, field, totalled: false }));
  return { blocks: [], csv: () => csvOf({ columns }, placed, rows) };
}
