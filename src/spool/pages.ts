import type { Context } from '#domain/site/context';
import { siteName } from '#domain/site/settings';
import { formatMoment } from '#values/moment';
import { Packed } from '#values/packed';
import { flatMapped, mapped, type Rows } from '#values/rows';
import { displayable, fit, wrap } from '#values/text';

export const PAGE_WIDTH = 132;
export const PAGE_LINES = 60;
const MARGIN_NOTE_WIDTH = 24;

/** Lines that stay on one page if they can. */
export interface Block {
  readonly lines: readonly string[];
  /** The headings to repeat above it when it opens a page. */
  readonly top: readonly string[];
  readonly newPage?: boolean;
  /** A form has its pages to itself, without the report's heading. */
  readonly bare?: boolean;
}

/** One stretch of a report: a table, some lines of text or a form. */
export interface Part {
  /** None when nothing matched. They are gone through more than once. */
  readonly blocks: Iterable<Block>;
  /** What stands in its place when it is empty and other parts are not. */
  readonly placeholder?: Block;
  /** In pieces. */
  readonly csv?: () => Iterable<string>;
}

export interface Heading {
  readonly code: string;
  readonly title: string;
  /** What was asked for, and where it goes. */
  readonly notes: readonly string[];
}

export function centered(text: string, width = PAGE_WIDTH): string {
  return ' '.repeat(Math.max(0, (width - text.length) >> 1)) + text;
}

/** Text between or after tables. */
export function paragraph(lines: readonly string[]): Part {
  return { blocks: lines.length === 0 ? [] : [{ lines: ['', ...lines], top: [] }] };
}

/** A notice, form or statement, laid out by its caller, that starts on a sheet of its own. */
export function sheet(lines: readonly string[]): Part {
  return { blocks: [{ lines, top: [], newPage: true, bare: true }] };
}

/** One for each row, laid out only when its page is made. */
export function sheets<Row>(rows: Iterable<Row>, linesOf: (row: Row) => readonly string[]): Part {
  return { blocks: flatMapped(rows, (row) => sheet(linesOf(row)).blocks) };
}

function headingLines(
  { now, actor, training, setting }: Context,
  heading: Heading,
): (page: string) => string[] {
  const middle = PAGE_WIDTH - 2 * MARGIN_NOTE_WIDTH;
  const across = (left: string, center: string, right: string): string =>
    fit(left, MARGIN_NOTE_WIDTH) +
    fit(centered(center, middle), middle) +
    right.slice(0, MARGIN_NOTE_WIDTH).padStart(MARGIN_NOTE_WIDTH);
  const name = setting(siteName) + (training ? ' (Training)' : '');
  const below = printable([
    across(formatMoment(now), heading.title, actor.userId),
    ...heading.notes.flatMap((note) => (note ? wrap(note, PAGE_WIDTH) : [])).map((note) => centered(note)),
    '',
  ]);
  return (page) => [...printable([across(heading.code, name, page)]), ...below];
}

interface Page {
  readonly bare: boolean;
  readonly lines: string[];
}

/** A line too long for the paper runs on below, so that nothing is cut off. */
function printable(lines: readonly string[]): string[] {
  const printed: string[] = [];
  for (const text of lines)
    for (const line of text.split('\n')) printed.push(...wrap(displayable(line).trimEnd(), PAGE_WIDTH));
  return printed;
}

function* fillPages(blocks: Iterable<Block>, headingHeight: number): Generator<Page> {
  const roomOn = (page: Page): number => PAGE_LINES - (page.bare ? 0 : headingHeight) - page.lines.length;
  let page: Page | undefined;
  for (const { lines, top, newPage = false, bare = false } of blocks) {
    let waiting = printable(lines);
    if (!page || newPage || page.bare !== bare || roomOn(page) < waiting.length) {
      if (page) yield page;
      page = { bare, lines: printable(top) };
      if (!bare && waiting[0] === '') waiting = waiting.slice(1);
    }
    for (const line of waiting) {
      if (roomOn(page) <= 0) {
        yield page;
        page = { bare, lines: printable(top) };
      }
      page.lines.push(line);
    }
  }
  if (page) yield page;
}

const isEmpty = ({ blocks }: Part): boolean => blocks[Symbol.iterator]().next().done === true;

/** Lays the parts out as numbered pages of at most 60 lines of 132 columns. */
export function paginate(context: Context, heading: Heading, parts: readonly Part[]): Rows<string> {
  const blocks = parts.every(isEmpty)
    ? [{ lines: ['Nothing matched.'], top: [] }]
    : flatMapped(parts, (part) => (part.placeholder && isEmpty(part) ? [part.placeholder] : part.blocks));
  const above = headingLines(context, heading);
  const pages = new Packed<Page>();
  for (const page of fillPages(blocks, above('').length)) pages.push(page);
  return mapped(pages, ({ bare, lines }, index) =>
    [...(bare ? [] : above(`Page ${index + 1} of ${pages.length}`)), ...lines].join('\n'),
  );
}
