import type { AttentionKey, PfKey } from './conversation.ts';
import type { Address } from './display.ts';

/** Keys that move the cursor. */
export type Motion = 'Tab' | 'BackTab' | 'Home' | 'Newline' | 'Up' | 'Down' | 'Left' | 'Right' | 'FieldEnd';

/** Keys that change the field under the cursor. */
export type Edit = 'Delete' | 'EraseEOF' | 'DeleteField';

/** The keys that the terminal handles without the host, by x3270's names. `Erase` is a PC's Backspace. */
export type LocalKey = Motion | Edit | 'Erase' | 'EraseInput' | 'Insert' | 'ToggleInsert' | 'Reset';

export type Keystroke =
  | { readonly character: string }
  | { readonly local: LocalKey }
  | { readonly moveTo: Address }
  | { readonly attention: AttentionKey };

export function pfKey(number: number): PfKey | undefined {
  return Number.isInteger(number) && number >= 1 && number <= 24 ? (`PF${number}` as PfKey) : undefined;
}
