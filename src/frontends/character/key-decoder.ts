import { StringDecoder } from 'node:string_decoder';
import { type Keystroke, type LocalKey, pfKey } from '#terminal/keyboard';
import { MAX_PASTE_LENGTH } from '#terminal/type-ahead';
import { displayable } from '#values/text';

const ESC = '\x1b';

/** What a character terminal's user can do: a 3270 key, a paste, Ctrl+C, Ctrl+G or Ctrl+L. */
export type Input =
  Keystroke | { readonly paste: string } | { readonly command: 'interrupt' | 'cancel' | 'repaint' };

type KeyTable = ReadonlyMap<string, Input>;

type Entry = readonly [string, Input];

const control = (letter: string): string => String.fromCharCode(letter.charCodeAt(0) - 64);
const escaped = (tails: string): string[] => tails.split(' ').map((tail) => ESC + tail);

const LOCAL_KEYS: Partial<Record<LocalKey, readonly string[]>> = {
  Tab: ['\t'],
  BackTab: escaped('[Z \t'),
  Home: escaped('[H OH [1~ [7~'),
  FieldEnd: escaped('[F OF [4~ [8~'),
  Up: escaped('[A OA'),
  Down: escaped('[B OB'),
  Right: escaped('[C OC'),
  Left: escaped('[D OD'),
  ToggleInsert: escaped('[2~'),
  Delete: escaped('[3~'),
  Erase: ['\x7f', '\b'],
  EraseEOF: [control('K')],
  DeleteField: [control('U')],
  Reset: [control('R')],
};

/** Consecutive PF keys, starting with number `first`. */
function pfKeys(first: number, tails: string): Entry[] {
  return escaped(tails).flatMap((sequence, index) => {
    const attention = pfKey(first + index);
    return attention ? [[sequence, { attention }] as const] : [];
  });
}

const SHARED: readonly Entry[] = [
  ...Object.entries(LOCAL_KEYS).flatMap(([local, sequences]) =>
    sequences.map((sequence): Entry => [sequence, { local: local as LocalKey }]),
  ),
  ...['\r', '\n', `${ESC}OM`].map((sequence): Entry => [sequence, { attention: 'Enter' }]),
  [control('C'), { command: 'interrupt' }],
  [control('G'), { command: 'cancel' }],
  [control('L'), { command: 'repaint' }],
  // The keypad in application mode.
  ...[...'*+,-./0123456789'].map((character): Entry => [
    `${ESC}O${String.fromCharCode(character.charCodeAt(0) + 64)}`,
    { character },
  ]),
  // xterm and tmux.
  ...pfKeys(1, 'OP OQ OR OS [15~ [17~ [18~ [19~ [20~ [21~ [23~ [24~'),
  ...pfKeys(13, '[1;2P [1;2Q [1;2R [1;2S [15;2~ [17;2~ [18;2~ [19;2~ [20;2~ [21;2~ [23;2~ [24;2~'),
  ...pfKeys(13, 'O2P O2Q O2R O2S'),
  ...pfKeys(13, 'O1;2P O1;2Q O1;2R O1;2S'),
  // PuTTY and rxvt.
  ...pfKeys(1, '[11~ [12~ [13~ [14~'),
  ...pfKeys(13, '[11;2~ [12;2~ [13;2~ [14;2~'),
  ...pfKeys(23, '[23$ [24$'),
  // The Linux console.
  ...pfKeys(1, '[[A [[B [[C [[D [[E'),
  // Alt with the top row, PageUp and PageDown.
  ...pfKeys(1, '1 2 3 4 5 6 7 8 9 0 - ='),
  ...pfKeys(7, '[5~ [6~'),
];

// These begin at Shift+F1 on the Linux console, and at Shift+F3 on PuTTY and rxvt.
const VT220_UPPER_KEYS = '[25~ [26~ [28~ [29~ [31~ [32~ [33~ [34~';
const CONSOLE_KEYS: KeyTable = new Map([...SHARED, ...pfKeys(13, VT220_UPPER_KEYS)]);
const EMULATOR_KEYS: KeyTable = new Map([...SHARED, ...pfKeys(15, VT220_UPPER_KEYS)]);

export function keyTableFor(term: string): KeyTable {
  return /^(linux|vt[2-5]\d\d)/.test(term) ? CONSOLE_KEYS : EMULATOR_KEYS;
}

const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;
const MAX_SEQUENCE_LENGTH = 16;
const ESCAPE_MILLISECONDS = 100;
const SEQUENCE_MILLISECONDS = 2000;
const RESET: Input = { local: 'Reset' };

/** What may follow ESC without yet being a whole sequence. */
const UNFINISHED = /^(?:\[\[|\[[0-?]*|O[\d;]*)$/;

/**
 * Turns a terminal's bytes into keys, wherever the network cuts them. Only time tells the Esc key from the start
 * of a sequence, so the caller calls `timeOut` after `patienceMilliseconds` of silence.
 */
export class KeyDecoder {
  readonly #table: KeyTable;
  readonly #utf8 = new StringDecoder('utf8');
  #sequence = '';
  /** A lone ESC was taken for the Esc key, but the rest of a sequence may be on its way yet. */
  #afterEscape = false;
  #afterReturn = false;
  #paste: { text: string; tail: string } | undefined;

  constructor(table: KeyTable) {
    this.#table = table;
  }

  get patienceMilliseconds(): number | undefined {
    if (this.#sequence === ESC) return ESCAPE_MILLISECONDS;
    return this.#sequence || this.#afterEscape ? SEQUENCE_MILLISECONDS : undefined;
  }

  timeOut(): Input[] {
    this.#afterEscape = this.#sequence === ESC;
    this.#sequence = '';
    return this.#afterEscape ? [RESET] : [];
  }

  decode(bytes: Buffer): Input[] {
    const text = this.#utf8.write(bytes);
    if (this.#afterEscape && (text.startsWith('[') || /^O[A-DFHMP-S]$/.test(text))) this.#sequence = ESC;
    this.#afterEscape = false;
    return [...text].flatMap((character) => this.#take(character));
  }

  #take(character: string): Input[] {
    const secondHalfOfReturn = this.#afterReturn && character === '\n';
    this.#afterReturn = character === '\r';
    if (secondHalfOfReturn) return [];
    if (this.#paste) return this.#takePasted(this.#paste, character);
    if (this.#sequence) return this.#continueSequence(character);
    return this.#takePlain(character);
  }

  #takePlain(character: string): Input[] {
    if (character === ESC) this.#sequence = ESC;
    const key = this.#table.get(character);
    if (key) return [key];
    return displayable(character) === character ? [{ character }] : [];
  }

  #continueSequence(character: string): Input[] {
    const begun = this.#sequence;
    const sequence = begun + character;
    this.#sequence = '';
    const key = this.#table.get(sequence);
    if (key) return [key];
    if (sequence === PASTE_START) this.#paste = { text: '', tail: '' };
    else if (UNFINISHED.test(sequence.slice(1))) this.#sequence = sequence.slice(0, MAX_SEQUENCE_LENGTH);
    // No sequence after all, but the Esc key and then ordinary typing.
    else if (begun === ESC || begun === `${ESC}O`) {
      return [RESET, ...[...sequence.slice(1)].flatMap((typed) => this.#takePlain(typed))];
    } else if (character < ' ') return this.#takePlain(character);
    return [];
  }

  #takePasted(paste: { text: string; tail: string }, character: string): Input[] {
    // Ctrl+C must work even if the end of the paste never comes.
    if (character === '\x03') return this.#takePlain(character);
    paste.tail = (paste.tail + character).slice(-PASTE_END.length);
    // One character past the limit is kept, so that a paste that is too long can be told.
    if (paste.text.length <= MAX_PASTE_LENGTH + PASTE_END.length) paste.text += character;
    if (paste.tail !== PASTE_END) return [];
    this.#paste = undefined;
    return [{ paste: paste.text.slice(0, -PASTE_END.length) }];
  }
}
