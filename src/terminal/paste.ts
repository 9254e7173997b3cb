import { cleanText, displayable } from '#values/text';
import { rowOf } from './display.ts';
import type { Keyboard } from './keyboard.ts';

/** Types one value, and says whether its last character filled a field and so moved on to another. */
function typeValue(keyboard: Keyboard, value: string): boolean {
  let before = keyboard.field;
  for (const character of displayable(cleanText(value))) {
    before = keyboard.field;
    keyboard.press({ character });
  }
  return keyboard.field !== undefined && keyboard.field !== before;
}

/** Fills fields as from a spreadsheet: a tab moves to the next field, a line end to the next row. Never sends. */
export function paste(keyboard: Keyboard, text: string): void {
  for (const [, value = '', separator] of text.trimEnd().matchAll(/([^\t\r\n]*)([\t\r\n]?)/g)) {
    const row = rowOf(keyboard.cursor);
    const skipped = typeValue(keyboard, value);
    // Moving on would clear the lock, and hide that a value was cut.
    if (keyboard.lock || !separator) return;
    if (separator === '\t') {
      if (!skipped) keyboard.press({ local: 'Tab' });
    } else if (!skipped || rowOf(keyboard.cursor) === row) keyboard.press({ local: 'Newline' });
  }
}
