import type { Context } from '#domain/site/context';
import { siteName } from '#domain/site/settings';
import { formatMoment } from '#values/moment';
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
  /** None when nothing matched. */
  readonly blocks: readonly Block[];
  /** What stands in its place when it is empty and other parts are not. */
  readonly placeholder?: Block;
  readonly csv?: () => string;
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

function headingLines({ now, actor, training, setting }: Context, heading: Heading, page: string): string[] {
  const middle = PAGE_WIDTH - 2 * MARGIN_NOTE_WIDTH;
  const across = (left: string, center: string, right: string): string =>
    fit(left, MARGIN_NOTE_WIDTH) +
    fit(centered(center, middle), middle) +
    right.slice(0, MARGIN_NOTE_WIDTH).padStart(MARGIN_NOTE_WIDTH);
  return [
    across(heading.code, setting(siteName) + (training ? ' (Training)' : ''), page),
    across(formatMoment(now), heading.title, actor.userId),
    ...heading.notes.flatMap((note) => (note ? wrap(note, PAGE_WIDTH) : [])).map((note) => centered(note)),
    '',
  ];
}

interface Page {
  readonly bare: boolean;
  readonly lines: string[];
}

/** A line too long for the paper runs on below, so that nothing is cut off. */
function printable(lines: readonly string[]): string[] {
  return lines
    .flatMap((line) => line.split('\n'))
    .flatMap((line) => wrap(displayable(line).trimEnd(), PAGE_WIDTH));
}

function fillPages(blocks: readonly Block[], headingHeight: number): Page[] {
  const pages: Page[] = [];
  const roomOn = (page: Page): number => PAGE_LINES - (page.bare ? 0 : headingHeight) - page.lines.length;
  for (const { lines, top, newPage = false, bare = false } of blocks) {
    const turnPage = (): Page => {
      const page = { bare, lines: printable(top) };
      pages.push(page);
      return page;
    };
    let waiting = printable(lines);
    let page = pages.at(-1);
    if (!page || newPage || page.bare !== bare || roomOn(page) < waiting.length) {
      page = turnPage();
      if (!bare && waiting[0] === '') waiting = waiting.slice(1);
    }
    for (const line of waiting) {
      if (roomOn(page) <= 0) page = turnPage();
      page.lines.push(line);
    }
  }
  return pages;
}

/** Lays the parts out as numbered pages of at most 60 lines of 132 columns. */
export function paginate(context: Context, heading: Heading, parts: readonly Part[]): string[] {
  const blocks = parts.some((part) => part.blocks.length > 0)
    ? parts.flatMap((part) => (part.blocks.length === 0 && part.placeholder) || part.blocks)
    : [{ lines: ['Nothing matched.'], top: [] }];
  const pages = fillPages(blocks, headingLines(context, heading, '').length);
  return pages.map(({ bare, lines }, index) => {
    const above = bare ? [] : headingLines(context, heading, `Page ${index + 1} of ${pages.length}`);
    return [...printable(above), ...lines].join('\n');
  });
}
