import { type Keystroke, pfKey } from '#terminal/keystroke';
import { refuse } from '#values/refusal';
import { displayable } from '#values/text';

const ESCAPES: Readonly<Record<string, Keystroke>> = {
  '\\b': { local: 'Left' },
  '\\f': { attention: 'Clear' },
  '\\n': { attention: 'Enter' },
  '\\r': { local: 'Newline' },
  '\\t': { local: 'Tab' },
  '\t': { local: 'Tab' },
  '\\T': { local: 'BackTab' },
  '\\\\': { character: '\\' },
  '\\"': { character: '"' },
};

export function pfKeystroke(number: number): Keystroke {
  return { attention: pfKey(number) ?? refuse('The PF keys are 1 to 24') };
}

export function paKeystroke(number: number): Keystroke {
  return { attention: (['PA1', 'PA2', 'PA3'] as const)[number - 1] ?? refuse('The PA keys are 1 to 3') };
}

export function typed(character: string): Keystroke {
  if (displayable(character) !== character) {
    refuse(`U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')} cannot be typed`);
  }
  return { character };
}

function keystrokeOf(piece: string): Keystroke {
  if (piece in ESCAPES) return ESCAPES[piece] as Keystroke;
  if (piece.startsWith('\\pf')) return pfKeystroke(Number(piece.slice(3)));
  if (piece.startsWith('\\pa')) return paKeystroke(Number(piece.slice(3)));
  if (/^\\[ux]./.test(piece)) return typed(String.fromCharCode(parseInt(piece.slice(2), 16)));
  if (piece.startsWith('\\')) refuse(`${displayable(piece)} is no escape. Write a backslash as \\\\`);
  return typed(piece);
}

/** The keys that `String("...")` presses. */
export function stringKeys(text: string): Keystroke[] {
  const pieces = text.normalize('NFC').match(/\\(?:pf\d\d?|pa\d|[ux][\da-fA-F]{1,4}|.)?|./gsu) ?? [];
  return pieces.map(keystrokeOf);
}
