import { PassThrough } from 'node:stream';
import blessed from 'blessed';
import { columnOf, COLUMNS, rowOf, ROWS, type Span } from '#terminal/display';
import { displayable } from '#values/text';
import type { Picture } from './picture.ts';

/** blessed packs a cell's look into one number: flags, foreground, background. */
type Cell = [look: number, character: string];
type Line = Cell[] & { dirty: boolean };

/** The parts of a blessed screen that its published types leave out. */
interface Canvas {
  readonly lines: Line[];
  /** What the terminal is believed to show. */
  readonly olines: Line[];
  readonly tput: { brokenACS: boolean };
  readonly program: { cursorHidden: boolean; flush(): void };
  draw(firstRow: number, lastRow: number): void;
}

const [BOLD, UNDERLINE] = [1, 2];
const [BLACK, RED, GREEN, UNCOLORED] = [0, 1, 2, 0x1ff];
const CHART_CHARACTER = /[\u2500-\u259f\u2800-\u28ff]/;

function lookOf({ tone, input }: Pick<Span, 'tone' | 'input'>, colored: boolean): number {
  const flags = (tone === 'normal' ? 0 : BOLD) | (input ? UNDERLINE : 0);
  const foreground = tone === 'error' ? RED : GREEN;
  return (flags << 18) | (colored ? (foreground << 9) | BLACK : (UNCOLORED << 9) | UNCOLORED);
}

/** blessed would pass a control character straight to the terminal. */
function safe(character: string): string {
  if (character >= ' ' && character <= '~') return character;
  return displayable(character) === character || CHART_CHARACTER.test(character) ? character : '?';
}

let drawn = '';
let sharedCanvas: Canvas | undefined;

/** One canvas serves every terminal, so that a session costs no more than its last picture. */
function openCanvas(): Canvas {
  const write = (text: string): void => void (drawn += text);
  // blessed reads no keys, and never sees a client's TERM, which it would open as a file.
  const options = {
    input: new PassThrough(),
    output: Object.assign(new PassThrough(), { write, columns: COLUMNS, rows: ROWS + 1 }),
    terminal: 'xterm',
    extended: false,
  };
  const screen = blessed.screen({ program: blessed.program(options), forceUnicode: true });
  // This takes away blessed's handlers, which would end the process on a signal or an error. Drawing still works.
  screen.destroy();
  const canvas = screen as unknown as Canvas;
  canvas.tput.brokenACS = true;
  canvas.program.cursorHidden = true;
  return canvas;
}

const spansIn = (picture: Picture, row: number): Span[] =>
  picture.spans.filter(({ at }) => rowOf(at) === row);
const textIn = (picture: Picture, row: number): string =>
  picture.text.slice(row * COLUMNS, (row + 1) * COLUMNS);

function sameRow(before: Picture, after: Picture, row: number): boolean {
  if (textIn(before, row) !== textIn(after, row)) return false;
  return JSON.stringify(spansIn(before, row)) === JSON.stringify(spansIn(after, row));
}

function fill(line: Line, picture: Picture | undefined, row: number, colored: boolean): void {
  const text = picture ? textIn(picture, row) : '';
  const spans = picture ? spansIn(picture, row) : [];
  line.forEach((cell, column) => {
    const span = spans.findLast(({ at, width }) => column >= columnOf(at) && column < columnOf(at) + width);
    cell[0] = lookOf(span ?? { tone: 'normal' }, colored);
    cell[1] = text && safe(text.charAt(column));
  });
}

/** The output that turns a terminal showing `before` into one showing `after`: only the cells that differ. */
export function paint(before: Picture | undefined, after: Picture, colored: boolean): string {
  const canvas = (sharedCanvas ??= openCanvas());
  const rows = after.text.length / COLUMNS;
  canvas.lines.slice(0, rows).forEach((line, row) => {
    line.dirty = !before || !sameRow(before, after, row);
    if (!line.dirty) return;
    fill(line, after, row, colored);
    fill(canvas.olines[row] as Line, before, row, colored);
  });
  drawn = '';
  canvas.draw(0, rows - 1);
  canvas.program.flush();
  if (!drawn && before?.cursor === after.cursor) return '';
  return `${drawn}\x1b[${rowOf(after.cursor) + 1};${columnOf(after.cursor) + 1}H`;
}
