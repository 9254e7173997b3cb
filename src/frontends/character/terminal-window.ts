import { COLUMNS, ROWS } from '#terminal/display';
import type { Keyboard } from '#terminal/keyboard';
import { displayable } from '#values/text';
import { paint } from './paint.ts';
import { type Picture, pictureOf } from './picture.ts';

export interface Size {
  readonly rows: number;
  readonly columns: number;
}

// The alternate screen keeps what the terminal showed before; bracketed paste tells a paste from typing.
const ENTER = '\x1b[?1049h\x1b[?2004h';
const LEAVE = '\x1b[m\x1b[2J\x1b[H\x1b[?2004l\x1b[?1049l';
const CLEAR = '\x1b[m\x1b[H\x1b[2J';
const CLEAR_TO_BLACK = '\x1b[40m\x1b[H\x1b[2J\x1b[m';

/** The output side of a character terminal. It remembers what the terminal shows. */
export class TerminalWindow {
  readonly #write: (text: string) => void;
  readonly #colored: boolean;
  #size: Size = { rows: ROWS, columns: COLUMNS };
  #shown: Picture | 'too small' | undefined;
  #open = true;

  constructor(write: (text: string) => void, colored: boolean) {
    this.#write = write;
    this.#colored = colored;
    write(ENTER);
  }

  get tooSmall(): boolean {
    return this.#size.rows < ROWS || this.#size.columns < COLUMNS;
  }

  /** A terminal that does not know its size reports zeros. */
  resize({ rows, columns }: Size): void {
    this.#size = { rows: rows || ROWS, columns: columns || COLUMNS };
    this.forget();
  }

  /** The next `draw` starts from a cleared window. */
  forget(): void {
    this.#shown = undefined;
  }

  draw(keyboard: Keyboard, userId: string | undefined): void {
    if (!this.#open || this.#shown === 'too small') return;
    const { rows, columns } = this.#size;
    if (this.tooSmall) {
      this.#shown = 'too small';
      this.#write(`${CLEAR}Window too small: ${rows}x${columns}.\r\nEnlarge it to ${ROWS}x${COLUMNS}.`);
      return;
    }
    const picture = pictureOf(keyboard, rows, userId);
    const clear = this.#colored ? CLEAR_TO_BLACK : CLEAR;
    const output = (this.#shown ? '' : clear) + paint(this.#shown, picture, this.#colored);
    this.#shown = picture;
    if (output) this.#write(output);
  }

  /** Leaves the terminal as it was found. */
  close(farewell?: string): void {
    if (!this.#open) return;
    this.#open = false;
    this.#write(LEAVE + (farewell ? `${displayable(farewell)}\r\n` : ''));
  }
}
