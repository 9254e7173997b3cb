import { rowOf } from '#terminal/display';
import { macro } from '#test/operator';
import { Desk } from './desk.ts';

const MOST_WINDOWS = 4;
const MOST_PAGES = 5;

/** The screen is not what the clerk expected, or someone else has taken the keyboard. */
export class GivenUp extends Error {}

/** A desk for someone who reads the screen. `beforeSending` may hold up any key that goes to the host. */
export class Clerk extends Desk {
  beforeSending = async () => {};

  /** Types keys such as `A<Enter>`. */
  async type(keys) {
    await this.beforeSending();
    await this.press(macro(keys));
  }

  /** Types, and says yes to whatever is asked in return. */
  async agree(keys) {
    await this.type(keys);
    for (let asked = 0; asked < MOST_WINDOWS; asked++) {
      if (/PF10 to confirm/.test(this.message)) await this.type('<PF10>');
      else if (/Type Y or N/.test(this.message)) await this.type('Y<Enter>');
      else if (/ENTER to go/.test(this.message)) await this.type('<Enter>');
      else return;
    }
  }

  /** Opens a screen on the record that the key fields at its foot name. */
  async open(code, ...keys) {
    await this.go(code);
    const foot = rowOf(this.inputs.at(-1)?.at ?? 0);
    await this.fill(this.#inputsOn(foot), keys);
    await this.type('<Enter>');
  }

  async fill(inputs, values) {
    if (inputs.length < values.length) throw new GivenUp();
    for (const [index, value] of values.entries()) {
      await this.moveTo(inputs[index].at);
      await this.press(macro(`<EraseEOF>${value}`));
    }
  }

  line(text) {
    return this.rows.find((row) => row.includes(text)) ?? '';
  }

  /** What the inputs hold on the first line that shows `text`. */
  valuesOn(text) {
    const inputs = this.#inputsOn(this.rows.findIndex((row) => row.includes(text)));
    return inputs.map(({ at, width }) =>
      this.rows
        .join('')
        .slice(at, at + width)
        .trim(),
    );
  }

  /** Fills the inputs of the first line that shows `sign`, a text or a pattern, paging to it if need be. */
  async onLine(sign, ...values) {
    const shows = (row, index) =>
      (sign.test?.(row) ?? row.includes(sign)) && this.#inputsOn(index).length > 0;
    await this.#fillFirst(shows, values);
  }

  async onEmptyLine(...values) {
    await this.#fillFirst((row, index) => row.trim() === '' && this.#inputsOn(index).length > 0, values);
  }

  async #fillFirst(wanted, values) {
    for (let page = 1; !this.rows.some(wanted); page++) {
      if (page === MOST_PAGES || !this.line('frwrd') || this.line('End of Data')) throw new GivenUp();
      await this.type('<PF8>');
    }
    await this.fill(this.#inputsOn(this.rows.findIndex(wanted)), values);
  }

  #inputsOn(row) {
    return this.inputs.filter(({ at }) => rowOf(at) === row);
  }
}
