import type { AttentionKey, PfKey } from './conversation.ts';
import type { Address } from './display.ts';

/** Keys that move the cursor. Each also clears an operator error. */
export type Motion = 'Tab' | 'BackTab' | 'Home' | 'Newline' | 'Up' | 'Down' | 'Left' | 'Right' | 'FieldEnd';

/** Keys that change the field under the cursor. `Erase` is what a PC's Backspace does. */
export type Edit = 'Erase' | 'Delete' | 'EraseEOF' | 'DeleteField';

/** The keys that the terminal handles without the host, by x3270's names. */
export type LocalKey = Motion | Edit | 'EraseInput' | 'Insert' | 'ToggleInsert' | 'Reset';

export type Keystroke =
  | { readonly character: string }
  | { readonly local: LocalKey }
  | { readonly moveTo: Address }
  | { readonly attention: AttentionKey };

export function pfKey(number: number): PfKey | undefined {
  return Number.isInteger(number) && number >= 1 && number <= 24 ? (`PF${number}` as PfKey) : undefined;
}
