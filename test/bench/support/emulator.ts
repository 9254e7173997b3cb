import { CODE_PAGES } from '#formats/ebcdic';
import { addressBytes, addressFrom, Order } from '#frontends/tn3270/data-stream';
import { record } from '#frontends/tn3270/telnet';
import { CELLS, rowsOf } from '#terminal/display';
import { type Line, openLine } from './line.ts';
import type { Run } from './run.ts';
import { DEMO_USER } from './servers.ts';

const page = CODE_PAGES['037'];
const KEYS = { Enter: 0x7d, PF2: 0xf2, PF3: 0xf3 };
const PROTECTED = 0x20;
const ERASE_WRITE = 0xf5;
const hex = (digits: string): Buffer => Buffer.from(digits.replaceAll(' ', ''), 'hex');

// A colour terminal's side of the TN3270 negotiation, and its answer to the query.
const HANDSHAKE = Buffer.concat([
  hex('fffc28 fffb18 fffa1800'),
  Buffer.from('IBM-3279-2-E'),
  hex('fff0 fffb19 fffd19 fffb00 fffd00'),
]);
const QUERY_REPLY = hex('88 000a8186000200f4f2f2 00048187 ffef');

interface Screen {
  readonly text: string;
  readonly inputs: Map<number, string>;
  readonly cursor: number;
}

function screenIn(bytes: Buffer): Screen {
  if (bytes[0] !== ERASE_WRITE) throw new Error('The answer is not a screen');
  const cells = Array<string>(CELLS).fill(' ');
  const inputs = new Map<number, string>();
  let [at, cursor] = [0, 0];
  let input: number | undefined;
  for (let index = 2; index < bytes.length - 2; index++) {
    const byte = bytes[index];
    if (byte === Order.SET_ADDRESS) at = addressFrom(bytes[++index], bytes[++index]);
    else if (byte === Order.START_FIELD_EXTENDED) {
      at += 1;
      input = bytes[index + 3] & PROTECTED ? undefined : at;
      if (input !== undefined) inputs.set(input, '');
      index += 1 + 2 * bytes[index + 1];
    } else if (byte === Order.INSERT_CURSOR) cursor = at;
    else {
      cells[at++] = page.characterOf(byte);
      if (input !== undefined) inputs.set(input, inputs.get(input) + page.characterOf(byte));
    }
  }
  return { text: cells.join(''), inputs, cursor };
}

/** Just enough of a 3270 to reach a screen, and to record its keys so that they can be replayed at no cost. */
export class Emulator {
  readonly line: Line;
  #screen: Screen;

  private constructor(line: Line, screen: Screen) {
    this.line = line;
    this.#screen = screen;
  }

  static async signOn(run: Run, port: number, userId = DEMO_USER.userId): Promise<Emulator> {
    const line = openLine(run, port);
    await line(HANDSHAKE);
    const emulator = new Emulator(line, screenIn(await line(QUERY_REPLY)));
    await emulator.press('Enter', { Userid: userId, Password: DEMO_USER.password }, 'Direct command');
    return emulator;
  }

  /** Types into the input after each label, presses `key`, checks the answer and gives the record that was sent. */
  async press(key: keyof typeof KEYS, typed: Record<string, string>, expected: string): Promise<Buffer> {
    const { text, inputs } = this.#screen;
    for (const [label, value] of Object.entries(typed)) {
      const labelAt = text.toLowerCase().lastIndexOf(label.toLowerCase(), [...inputs.keys()].at(-1));
      const at = labelAt < 0 ? undefined : [...inputs.keys()].find((address) => address > labelAt);
      inputs.set(at ?? this.#fail(`an input for ${label}`), value);
    }
    const fields = [...inputs]
      .filter(([, value]) => value !== '')
      .flatMap(([at, value]) => [
        Order.SET_ADDRESS,
        ...addressBytes(at),
        ...[...value].map((letter) => page.byteOf(letter.charCodeAt(0))),
      ]);
    const sent = record(Uint8Array.of(KEYS[key], ...addressBytes(0), ...fields));
    this.#screen = screenIn(await this.line(sent));
    if (!this.#screen.text.toLowerCase().includes(expected.toLowerCase())) this.#fail(expected);
    return sent;
  }

  pressAtCursor(key: keyof typeof KEYS, typed: string, expected: string): Promise<Buffer> {
    this.#screen.inputs.set(this.#screen.cursor, typed);
    return this.press(key, {}, expected);
  }

  /** Into ASTRA's main menu and out again. */
  async menuKeys(): Promise<Buffer[]> {
    return [
      await this.press('Enter', { 'Direct command': 'AO' }, 'Main Menu'),
      await this.press('PF3', {}, 'Production Systems'),
    ];
  }

  /** Between two menus that have no notices, so that the keys cost nothing of their own, whatever is saved. */
  async submenuKeys(): Promise<Buffer[]> {
    await this.press('Enter', { 'Direct command': 'AO.DI' }, 'AO.DI');
    return [
      await this.press('Enter', { 'Direct command': 'AO.AS' }, 'AO.AS'),
      await this.press('Enter', { 'Direct command': 'AO.DI' }, 'AO.DI'),
    ];
  }

  #fail(wanted: string): never {
    throw new Error(`Expected ${wanted} on this screen:\n${rowsOf(this.#screen.text).join('\n')}`);
  }
}

/** Each call sends the next of `keys`, round and round. */
export function replaying(line: Line, keys: readonly Buffer[]): () => Promise<unknown> {
  let pressed = 0;
  return () => line(keys[pressed++ % keys.length]);
}
