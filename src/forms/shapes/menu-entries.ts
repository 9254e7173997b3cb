import { type Address, columnOf, rowOf } from '#terminal/display';
import { fit } from '#values/text';
import { BODY_TOP, WIDTH } from '../drawing/canvas.ts';
import type { Screen } from '../screen.ts';

export interface MenuEntry {
  readonly screen: Screen;
  /** For each `R` column, whether the screen needs that key field. */
  readonly required: readonly boolean[];
}

const HALF = Math.floor(WIDTH / 2);
const RULE = '-'.repeat(WIDTH);
const TITLE_WIDTH = 41;
const HEADING_LINES = 2;

export function entryCode({ code, menu }: Screen): string {
  return menu?.listedAs ?? code.slice(code.lastIndexOf('.') + 1);
}

function line(code: string, title: string, marks: readonly string[] = []): string {
  return [`${code.padEnd(5)} ${marks.length > 0 ? fit(title, TITLE_WIDTH) : title}`, ...marks].join(' ');
}

export interface MenuBody {
  readonly lines: readonly string[];
  /** What the entries leave for notices, once the trim has given way. */
  readonly spareLines: number;
  entryAt(cursor: Address): Screen | undefined;
}

/** The entries within `height` lines: in two columns when one is too long, and with as much trim as there is room for. */
export function layOutEntries(
  entries: readonly MenuEntry[],
  headings: readonly string[],
  height: number,
  noticeCount: number,
): MenuBody {
  const twoColumns = entries.length > height - HEADING_LINES;
  const depth = twoColumns ? Math.ceil(entries.length / 2) : entries.length;
  const listed = entries.map(({ screen, required }) => {
    const marks = headings.map(({ length }, index) =>
      (required[index] ? 'R' : '').padStart((length + 1) / 2).padEnd(length),
    );
    return line(entryCode(screen), screen.title, twoColumns ? [] : marks);
  });
  const heading = line('Code', 'System/Function/Explanation', twoColumns ? [] : headings);
  const besides = (left = '', right = ''): string => (twoColumns ? `${fit(left, HALF)} ${right}` : left);
  const lines = [
    besides(heading, heading),
    RULE,
    ...listed.slice(0, depth).map((entry, row) => besides(entry, listed[row + depth])),
  ];

  const spareLines = Math.max(0, height - lines.length);
  const room = (): number => height - lines.length - noticeCount;
  if (room() >= 3) lines.push(line('?', 'Help'), line('.', 'Terminate'));
  if (room() >= 1) lines.push(RULE);

  return {
    lines: lines.slice(0, height),
    spareLines,
    entryAt(cursor) {
      const row = rowOf(cursor) - BODY_TOP - HEADING_LINES;
      if (row < 0 || row >= depth) return undefined;
      return entries[twoColumns && columnOf(cursor) > HALF ? row + depth : row]?.screen;
    },
  };
}
