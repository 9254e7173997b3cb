import type { Address, InputTraits, Span } from './display.ts';
import type { Edit } from './keystroke.ts';

/** A cell that holds nothing. Unlike a blank it is not sent to the host, and inserting may push it out. */
const NULL = '\0';

/** One input field as a 3270 keeps it: cells, some of them null, and a modified flag. */
export class InputField {
  readonly at: Address;
  readonly width: number;
  readonly traits: InputTraits;
  modified = false;
  #cells: string;

  constructor({ at, width }: Span, traits: InputTraits, screenText: string) {
    this.at = at;
    this.width = width;
    this.traits = traits;
    this.#cells = screenText
      .slice(at, at + width)
      .trimEnd()
      .padEnd(width, NULL);
  }

  /** What the host receives. */
  get value(): string {
    return this.#cells.replaceAll(NULL, '');
  }

  /** What the operator sees. */
  get shown(): string {
    return this.traits.hidden ? ' '.repeat(this.width) : this.#cells.replaceAll(NULL, ' ');
  }

  /** The cell after the last character, or the last cell of a full field. */
  get textEnd(): Address {
    return this.at + Math.min(this.#cells.replaceAll(NULL, ' ').trimEnd().length, this.width - 1);
  }

  holds(address: Address): boolean {
    return address >= this.at && address < this.at + this.width;
  }

  /** False when inserting would push text out of the field. */
  type(address: Address, character: string, inserting: boolean): boolean {
    const offset = address - this.at;
    const replaced = inserting ? this.#roomFrom(offset) : offset;
    if (replaced === undefined) return false;
    // Empty cells before the character become blanks, so that the host receives what the operator sees.
    const before = this.#cells.slice(0, offset).replaceAll(NULL, ' ');
    this.#store(before + character + this.#cells.slice(offset, replaced) + this.#cells.slice(replaced + 1));
    return true;
  }

  /** Returns where the cursor stands afterwards. */
  edit(edit: Edit, cursor: Address): Address {
    const offset = edit === 'DeleteField' ? 0 : cursor - this.at;
    this.#store(this.#cells.slice(0, offset) + (edit === 'Delete' ? this.#cells.slice(offset + 1) : ''));
    return this.at + offset;
  }

  /** The cell that an insertion uses up: the first null or trailing blank. */
  #roomFrom(offset: number): number | undefined {
    const distance = this.#cells.slice(offset).search(/\0| [ \0]*$/);
    return distance < 0 ? undefined : offset + distance;
  }

  #store(cells: string): void {
    this.#cells = cells.padEnd(this.width, NULL);
    this.modified = true;
  }
}
