import { BODY_HEIGHT, BODY_TOP, Canvas, LEFT, WIDTH } from './canvas.ts';

/** A border and a blank on each side, and a blank outside the border. */
export const WIDEST_WINDOW = WIDTH - 6;
export const TALLEST_WINDOW = BODY_HEIGHT - 2;

export interface Box {
  readonly canvas: Canvas;
  readonly top: number;
  readonly left: number;
}

/** An empty window in the middle of the form, with room for `height` lines of `contentWidth`. */
export function drawBox(title: string, contentWidth: number, height: number): Box {
  const width = Math.min(Math.max(contentWidth, title.length + 4), WIDEST_WINDOW);
  const row = BODY_TOP + Math.floor((TALLEST_WINDOW - height) / 2);
  const column = LEFT + 1 + Math.floor((WIDEST_WINDOW - width) / 2);
  const canvas = new Canvas();
  canvas.covers = { row, column: column - 1, width: width + 6, height: height + 2 };
  const edge = `+${'-'.repeat(width + 2)}+`;
  canvas.write(row, column, edge);
  canvas.write(row, column + 2, ` ${title.slice(0, width - 2)} `);
  for (let line = 1; line <= height; line++) canvas.write(row + line, column, `|${' '.repeat(width + 2)}|`);
  canvas.write(row + height + 1, column, edge);
  return { canvas, top: row + 1, left: column + 2 };
}
