import type { Context, Order } from '#domain/site/context';
import { SIZE_KEY } from '#terminal/conversation';
import { type Address, columnOf, rowOf } from '#terminal/display';
import { refuse } from '#values/refusal';
import { BODY_TOP, type Canvas, LEFT, WIDTH } from '../drawing/canvas.ts';
import type { Picture } from '../drawing/picture.ts';
import { headingHeight, headingLines, sideways, type TableColumn } from '../drawing/table.ts';
import type { Reply } from '../screen.ts';
import { bright } from '../shown.ts';
import type { AnyPanel, RowSource } from './spec.ts';

/** A line of the list. A blank one, for a new entry, has no row. */
export interface ListRow {
  readonly rowId: string;
  readonly row: unknown;
}

export const inputId = (rowId: string, name: string): string => `${rowId}:${name}`;

export function columnsOf({ columns = [], inputs = {} }: AnyPanel, subject: unknown): TableColumn<unknown>[] {
  return (typeof columns === 'function' ? columns(subject) : columns).map(([heading, size, show, total]) => {
    if (typeof size === 'number') return { heading, width: size, show, total };
    const width = Math.max(inputs[size]?.width ?? 0, ...heading.split('\n').map((line) => line.length));
    return { heading, width, input: size, show, total };
  });
}

export async function sourceOf(
  spec: AnyPanel,
  subject: unknown,
  context: Context,
  order: Order | undefined,
): Promise<{ source: RowSource<unknown>; count?: number }> {
  const rows = (await spec.rows?.(subject, context, order)) ?? [];
  if (typeof rows === 'function') return { source: rows };
  return {
    source: ({ offset, limit }) => Promise.resolve(rows.slice(offset, offset + limit)),
    count: rows.length,
  };
}

/** The part of a panel that lists rows: which page of them is shown, and which columns. */
export class ListArea {
  lines: ListRow[] = [];
  /** The first row of the next page. */
  nextRow: unknown;
  order: Order | undefined;
  /** Whether the terminal could show more rows than it does. */
  couldGrow = false;
  readonly #spec: AnyPanel;
  #stretch: Picture['stretch'];
  #views: TableColumn<unknown>[][] = [];
  #headingHeight = 0;
  #hasTotals = false;
  #view = 0;
  /** How many pages of columns were skipped when the list opened, less the PF11s pressed since. */
  #passedOver = 0;
  #offset = 0;
  #count: number | undefined;
  #more = false;
  #paged = false;

  constructor(spec: AnyPanel, picture: Picture) {
    this.#spec = spec;
    this.#stretch = picture.stretch;
  }

  get isWide(): boolean {
    return this.#views.length > 1;
  }

  get isEmpty(): boolean {
    return this.#offset === 0 && this.lines[0]?.row === undefined;
  }

  /** Leaves room for the headings, the totals and the line that says whether more follows. */
  get #pageSize(): number {
    return this.#stretch.height - this.#headingHeight - (this.#hasTotals ? 2 : 1);
  }

  /** The same row stays first. The list must then be loaded again. */
  resize({ stretch }: Picture): void {
    this.#stretch = stretch;
  }

  /** Without a subject there are only headings, and none where they depend on it. */
  clear(): void {
    const known = typeof this.#spec.columns !== 'function';
    this.#layOut(known ? columnsOf(this.#spec, undefined) : []);
    [this.lines, this.#offset, this.#view, this.#paged] = [[], 0, 0, false];
  }

  async load(context: Context, subject: unknown): Promise<void> {
    this.#layOut(columnsOf(this.#spec, subject));
    this.#view = Math.min(this.#view, this.#views.length - 1);
    const { source, count } = await sourceOf(this.#spec, subject, context, this.order);
    const size = this.#pageSize;
    // An entry list opens where its blank lines begin.
    if (this.#spec.blankRows && !this.#paged && count) this.#offset = count - (count % size);
    let rows = await source({ offset: this.#offset, limit: size + 1 });
    while (rows.length === 0 && this.#offset > 0 && !this.#spec.blankRows) {
      this.#offset = Math.max(0, this.#offset - size);
      rows = await source({ offset: this.#offset, limit: size + 1 });
    }
    this.#count = count;
    this.nextRow = rows[size];
    this.#more = rows.length > (this.#spec.blankRows ? size - 1 : size);
    this.lines = rows.slice(0, size).map((row, index) => ({ row, rowId: this.#idOf(row, index) }));
    for (let blank = 0; this.#spec.blankRows && this.lines.length < size; blank++) {
      this.lines.push({ row: undefined, rowId: `new${blank}` });
    }
  }

  /** The rows of this page as they are now, for comparing with what was shown. */
  async linesNow(context: Context, subject: unknown): Promise<ListRow[]> {
    const { source } = await sourceOf(this.#spec, subject, context, this.order);
    const rows = await source({ offset: this.#offset, limit: this.#pageSize });
    return rows.map((row, index) => ({ row, rowId: this.#idOf(row, index) }));
  }

  get isOnFirstPage(): boolean {
    return this.#offset === 0;
  }

  get isOnLastPage(): boolean {
    return !this.#more;
  }

  page(key: Reply['key']): void {
    if (key === 'PF7' && this.isOnFirstPage) refuse('This is the first page');
    if (key === 'PF8' && this.isOnLastPage) refuse('This is the last page');
    this.#paged = true;
    this.#offset = Math.max(0, this.#offset + (key === 'PF7' ? -this.#pageSize : this.#pageSize));
  }

  /** Moves a list that has just been opened to its first input, where it asks for that. */
  openAtInputs(subject: unknown): void {
    const takesTyping = ({ input }: TableColumn<unknown>): boolean =>
      input !== undefined && this.lines.some((line) => this.#isEditable(line, input, subject));
    const view = this.#spec.opensAtInputs ? this.#views.findIndex((columns) => columns.some(takesTyping)) : 0;
    this.#view = this.#passedOver = Math.max(0, view);
  }

  /** The operator has begun work in these columns, so the next PF11 means the ones after them. */
  settle(): void {
    this.#passedOver = 0;
  }

  /** Gives the message to show, if any. */
  shift(key: Reply['key']): string | undefined {
    // A macro that pages to the first input with PF11 must not end up past it, and type in the wrong columns.
    if (key === 'PF11' && this.#passedOver > 0) {
      this.#passedOver--;
      return 'These are the first columns that can be changed';
    }
    this.settle();
    const view = this.#view + (key === 'PF10' ? -1 : 1);
    if (!this.#views[view]) refuse(`There is nothing further ${key === 'PF10' ? 'left' : 'right'}`);
    this.#view = view;
    return undefined;
  }

  /** Sorts on the column under the cursor, or turns its order round. Gives the message to show. */
  sort(cursor: Address): string {
    let right = LEFT;
    const column = this.#views[this.#view]?.find(({ width }) => (right += width + 1) > columnOf(cursor));
    const heading = column?.heading ?? '';
    const by =
      this.#spec.sorts?.[heading] ?? refuse('Put the cursor on the heading to sort by, then press PF6');
    this.order = { by, descending: this.order?.by === by && !this.order.descending };
    this.#offset = 0;
    return `Sorted by ${heading.replace('\n', ' ')}, ${this.order.descending ? 'descending' : 'ascending'}`;
  }

  rowAt(cursor: Address): unknown {
    return this.lines[rowOf(cursor) - BODY_TOP - this.#stretch.row - this.#headingHeight]?.row;
  }

  /** The text that an input of this line starts with. */
  storedText({ row }: ListRow, name: string): string {
    const value = row === undefined ? undefined : this.#spec.rowValues?.(row)[name];
    return value === undefined || value === null ? '' : (this.#spec.inputs?.[name]?.format(value) ?? '');
  }

  draw(canvas: Canvas, subject: unknown, typed: ReadonlyMap<string, string>, loaded: boolean): void {
    const columns = this.#views[this.#view];
    if (!columns) return;
    const headings = headingLines(columns, this.lines[0]?.row);
    let row = BODY_TOP + this.#stretch.row + this.#headingHeight - headings.length;
    for (const heading of headings) canvas.write(row++, LEFT, heading);
    if (!loaded) return;

    const eachCell = (draw: (column: TableColumn<unknown>, left: number) => void): void => {
      columns.reduce((left, column) => (draw(column, left), left + column.width + 1), LEFT);
      row++;
    };
    for (const line of this.lines) {
      eachCell(({ width, input = '', show }, column) => {
        const field = this.#spec.inputs?.[input];
        const place = { row, column, width };
        const [stored, id] = [this.storedText(line, input), inputId(line.rowId, input)];
        if (line.row !== undefined) canvas.show(place, show ? show(line.row) : stored);
        if (!field || !this.#isEditable(line, input, subject)) return;
        canvas.show(place, '');
        canvas.input(place, id, field, stored, typed.get(id));
      });
    }
    if (this.#hasTotals && !this.#more && !this.isEmpty) {
      eachCell(({ width, total }, column) => canvas.show({ row, column, width }, bright(total?.() ?? '')));
    }
    canvas.show({ row, column: LEFT, width: WIDTH }, this.#closingLine());
  }

  #layOut(columns: readonly TableColumn<unknown>[]): void {
    this.#views = columns.length === 0 ? [] : sideways(columns, this.#spec.fixedColumns ?? 1);
    this.#headingHeight = headingHeight(columns) + 1;
    this.#hasTotals = columns.some((column) => column.total);
  }

  #closingLine(): string {
    const last = this.#offset + this.lines.length;
    const range = `${this.#offset + 1}-${last}${this.#count === undefined ? '' : ` of ${this.#count}`}`;
    const end = this.#spec.blankRows ? '' : '*** End of Data ***';
    const right = this.#views[this.#view + 1] ? 'More to the right: PF11' : '';
    const keys = this.couldGrow ? `PF8, or ${SIZE_KEY}` : 'PF8';
    return (this.#more ? `*** Lines ${range}. More: ${keys} ***` : end).padEnd(WIDTH - right.length) + right;
  }

  #isEditable({ row }: ListRow, input: string, subject: unknown): boolean {
    if (row === undefined) return this.#spec.takesEntries?.(subject) ?? true;
    return this.#spec.editable?.(row, input, subject) ?? true;
  }

  #idOf(row: unknown, index: number): string {
    return `row${this.#spec.identify?.(row) ?? this.#offset + index}`;
  }
}
