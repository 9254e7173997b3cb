import type { Fields } from '../field.ts';
import type { Shown } from '../shown.ts';
import { BODY_HEIGHT, BODY_TOP, type Canvas, LEFT, type Place, WIDTH } from './canvas.ts';

type FirstWord<Text> = Text extends `${infer Word} ${string}` ? Word : Text;
type NamesIn<Text, Found = never> = Text extends `${string}{${infer Slot}}${infer Rest}`
  ? NamesIn<Rest, Found | FirstWord<Slot>>
  : Found;

/** A value for each slot of the picture that is not an input. */
export type ShownIn<Text, Inputs> = Readonly<Record<Exclude<NamesIn<Text>, keyof Inputs> & string, Shown>>;

/** What fills a piece of picture that several screens share. */
export type Filling<Text> = ShownIn<Text, unknown>;

/** Makes `show` compulsory when the picture has such slots, so that a misspelt name does not compile. */
export type MustShow<Text, Inputs> = [Exclude<NamesIn<Text>, keyof Inputs>] extends [never]
  ? unknown
  : { show: unknown };

export interface Slot extends Place {
  readonly name: string;
}

/** A picture, parsed. Rows and columns count from its own corner. */
export interface Picture {
  readonly lines: readonly string[];
  readonly slots: readonly Slot[];
  readonly width: number;
  /** What the `...` line became: the room for a list. */
  readonly stretch: { readonly row: number; readonly height: number };
}

const STRETCH = '...';
const SLOT = /\{(\w+) *\}/g;

/** The same slot drawn on several lines, one under the other, is one slot for long text. */
function stacked(slots: readonly Slot[]): Slot[] {
  const isAt = ({ name, column, width }: Slot, row: number): boolean =>
    slots.some(
      (other) => other.name === name && other.row === row && other.column === column && other.width === width,
    );
  const heightFrom = (slot: Slot, row: number): number =>
    isAt(slot, row) ? 1 + heightFrom(slot, row + 1) : 0;
  return slots
    .filter((slot) => !isAt(slot, slot.row - 1))
    .map((slot) => ({ ...slot, height: heightFrom(slot, slot.row) }));
}

/**
 * `{name   }` is a slot as wide as it is drawn, braces included. A line of `...` stretches until the picture is
 * `height` lines high, which puts whatever follows it at the foot.
 */
export function parsePicture(source: string, height = BODY_HEIGHT): Picture {
  const drawn = source.replace(/^\n/, '').trimEnd().split('\n');
  const row = drawn.indexOf(STRETCH);
  const stretch = { row, height: row < 0 ? 0 : Math.max(height - drawn.length + 1, 0) };
  if (row >= 0) drawn.splice(row, 1, ...new Array<string>(stretch.height).fill(''));

  const slots = drawn.flatMap((line, lineNumber) =>
    [...line.matchAll(SLOT)].map((slot) => ({
      name: slot[1] ?? '',
      row: lineNumber,
      column: slot.index,
      width: slot[0].length,
    })),
  );
  const lines = drawn.map((line) => line.replace(SLOT, (slot) => ' '.repeat(slot.length)));
  return { lines, slots: stacked(slots), stretch, width: Math.max(...lines.map((line) => line.length)) };
}

/** Writes the picture's own text with its corner at `top` and `left`, and has `fill` draw each slot. */
export function drawPicture(
  canvas: Canvas,
  picture: Picture,
  fill: (slot: Slot) => void,
  top = BODY_TOP,
  left = LEFT,
): void {
  picture.lines.forEach((line, row) => line !== '' && canvas.write(top + row, left, line));
  for (const { name, row, column, width, height } of picture.slots)
    fill({ name, row: top + row, column: left + column, width, height });
}

/** Longer fields are free text, which a picture may cut short. */
const WIDEST_CODE = 11;

export function pictureProblems({ lines, slots, width }: Picture, inputs: Fields): string[] {
  const problems: string[] = [];
  if (lines.length > BODY_HEIGHT) problems.push(`the picture is ${lines.length} lines high`);
  if (width > WIDTH) problems.push(`the picture is ${width} columns wide`);
  if (lines.some((line) => /[{}]/.test(line))) problems.push('the picture has a stray brace');
  for (const [name, field] of Object.entries(inputs)) {
    const [slot, ...again] = slots.filter((each) => each.name === name);
    if (!slot || again.length > 0) problems.push(`${name} must be in the picture once`);
    else if (slot.width < field.width && field.width <= WIDEST_CODE)
      problems.push(`${name} needs ${field.width} columns`);
    else if (touchesNeighbour(slot, Math.min(slot.width, field.width)))
      problems.push(`${name} needs a blank on each side`);
  }
  return problems;

  function touchesNeighbour(slot: Slot, used: number): boolean {
    const isTaken = (column: number): boolean =>
      (lines[slot.row]?.[column] ?? ' ') !== ' ' ||
      slots.some(
        (other) =>
          other !== slot &&
          other.row === slot.row &&
          column >= other.column &&
          column < other.column + other.width,
      );
    return isTaken(slot.column - 1) || isTaken(slot.column + used);
  }
}
