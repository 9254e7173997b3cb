import { type Keystroke, type LocalKey, pfKey } from '#terminal/keystroke';

export const ESC = '\x1b';

/** What a character terminal's user can do: a 3270 key, a paste, Ctrl+C or Ctrl+L. */
export type Input = Keystroke | { readonly paste: string } | { readonly command: 'interrupt' | 'repaint' };

export type KeyTable = ReadonlyMap<string, Input>;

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
