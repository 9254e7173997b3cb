import { type Address, addressOf, CELLS, COLUMNS, ROWS } from '#terminal/display';
import type { Keystroke, LocalKey } from '#terminal/keystroke';
import { refuse } from '#values/refusal';
import { paKeystroke, pfKeystroke, stringKeys, typed } from './string-keys.ts';

/** What one word of a script does. `print` picks lines from the screen's text. */
export type Action =
  | { readonly keys: readonly Keystroke[] }
  | { readonly print: (text: string, cursor: Address) => string[] }
  | { readonly quit: true };

type Reader = (values: readonly string[]) => Action;

// prettier-ignore
const LOCAL_KEYS: readonly LocalKey[] = [
  'Tab', 'BackTab', 'Home', 'Newline', 'Up', 'Down', 'Left', 'Right', 'FieldEnd',
  'Erase', 'Delete', 'EraseEOF', 'DeleteField', 'EraseInput', 'Insert', 'ToggleInsert', 'Reset',
];

function numbers(values: readonly string[], counts: readonly number[], example: string): number[] {
  const valid = counts.includes(values.length) && values.every((value) => /^\d+$/.test(value));
  return valid ? values.map(Number) : refuse(`Write it like ${example}`);
}

function place(row: number, column: number): Address {
  if (row >= ROWS || column >= COLUMNS) refuse('Rows count from 0 to 23 and columns from 0 to 79');
  return addressOf(row, column);
}

/** A run of cells, broken where the screen's rows break. */
function run(text: string, from: Address, length: number): string[] {
  const inRow = Math.min(length, COLUMNS - (from % COLUMNS));
  if (inRow === 0 || from >= CELLS) return [];
  return [text.slice(from, from + inRow), ...run(text, from + inRow, length - inRow)];
}

function ascii(values: readonly string[]): Action {
  const [first = 0, column = 0, extent = CELLS, width] = numbers(values, [0, 1, 3, 4], 'Ascii(23,0,80)');
  if (values.length === 1) return { print: (text, cursor) => run(text, cursor, first) };
  const from = place(first, column);
  if (width === undefined) return { print: (text) => run(text, from, extent) };
  place(first + extent - 1, column + width - 1);
  const starts = Array.from({ length: extent }, (_, row) => from + row * COLUMNS);
  return { print: (text) => starts.map((start) => text.slice(start, start + width)) };
}

function moveCursor(values: readonly string[]): Action {
  const [row = 0, column = 0] = numbers(values, [2], 'MoveCursor(5,20)');
  return { keys: [{ moveTo: place(row, column) }] };
}

function characterKey([name = '', ...others]: readonly string[]): Action {
  const code = /^(?:U\+|0x)([\da-f]{1,4})$/i.exec(name)?.[1];
  const character = code ? String.fromCharCode(parseInt(code, 16)) : name.replace(/^space$/, ' ');
  if (character.length !== 1 || others.length > 0) refuse('Write it like Key(a), Key(space) or Key(U+00E9)');
  return { keys: [typed(character)] };
}

const key =
  (keystroke: Keystroke): Reader =>
  (values) =>
    values.length === 0 ? { keys: [keystroke] } : refuse('It takes no values');

const numberedKey =
  (keystrokeOf: (number: number) => Keystroke, example: string): Reader =>
  (values) => ({ keys: numbers(values, [1], example).map(keystrokeOf) });

// A script is connected from the start, and every key waits for the host by itself.
const nothing: Reader = () => ({ keys: [] });
const quit: Reader = () => ({ quit: true });

const READERS = new Map(
  Object.entries<Reader>({
    ...Object.fromEntries(LOCAL_KEYS.map((local) => [local, key({ local })])),
    BackSpace: key({ local: 'Left' }),
    Enter: key({ attention: 'Enter' }),
    Clear: key({ attention: 'Clear' }),
    PF: numberedKey(pfKeystroke, 'PF(3)'),
    PA: numberedKey(paKeystroke, 'PA(1)'),
    String: (values) => ({ keys: values.flatMap(stringKeys) }),
    Key: characterKey,
    MoveCursor: moveCursor,
    Ascii: ascii,
    Wait: nothing,
    Connect: nothing,
    Open: nothing,
    Disconnect: nothing,
    Close: nothing,
    Quit: quit,
    Exit: quit,
  }).map(([name, reader]) => [name.toLowerCase(), reader]),
);

export const isWord = (word: string): boolean => READERS.has(word.toLowerCase());

export function actionOf(word: string, values: readonly string[]): Action {
  const read = READERS.get(word.toLowerCase());
  return read
    ? read(values)
    : refuse('No such word. Scripts use String("text"), Tab, Enter, PF(3), Ascii...');
}
