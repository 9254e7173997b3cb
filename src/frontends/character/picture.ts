import { type Address, CELLS, columnOf, COLUMNS, rowOf, ROWS, type Span } from '#terminal/display';
import type { Keyboard } from '#terminal/keyboard';
import { fit } from '#values/text';

/** All that a character terminal shows: the screen, and the status line when there is a 25th row. */
export interface Picture {
  readonly text: string;
  /** A later span covers an earlier one. */
  readonly spans: readonly Span[];
  readonly cursor: Address;
}

const LOCKS = {
  System: 'X System',
  Protected: 'X Protected  Press Esc or Tab',
  Overflow: 'X Overflow  Press Esc or Tab',
};

const twoDigits = (index: number): string => String(index + 1).padStart(2, '0');

function statusLine({ lock, inserting, cursor }: Keyboard, userId: string): string {
  const position = `${twoDigits(rowOf(cursor))}/${twoDigits(columnOf(cursor))}`;
  return ` ${fit(lock ? LOCKS[lock] : '', 36)}${fit(inserting ? 'Insert' : '', 10)}${fit(userId, 27)}${position} `;
}

export function pictureOf(keyboard: Keyboard, windowRows: number, userId = ''): Picture {
  const { text, cursor, lock, display } = keyboard;
  const operatorError = lock !== undefined && lock !== 'System';
  // Without a 25th row, a locked keyboard borrows the message row rather than seem dead.
  if (windowRows <= ROWS && !operatorError) return { text, spans: display.spans, cursor };
  const at = windowRows > ROWS ? CELLS : CELLS - COLUMNS;
  return {
    text: text.slice(0, at) + statusLine(keyboard, userId),
    spans: [...display.spans, { at, width: COLUMNS, tone: operatorError ? 'error' : 'normal' }],
    cursor,
  };
}
