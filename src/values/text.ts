const PRINTABLE_ASCII = /^[ -~]*$/;

// Letters that Unicode does not decompose into a base letter and an accent.
const STROKED = 'ŁłØøĐđÐðĦħıßÆæŒœÞþ‘’“”–—';
const UNSTROKED = 'LlOoDdDdHhisAaOoTt\'\'""--';

/** Text as it is stored: composed, on one line, with no control or direction characters. */
export function cleanText(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text.trim();
  return text
    .normalize('NFC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\u00a0]+/gu, ' ')
    .trim();
}

/** Keeps the length of composed text, so that it may stand in for it in fixed columns. */
export function withoutAccents(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text;
  const bare = text.normalize('NFD').replace(/\p{M}/gu, '').normalize('NFC');
  return bare.replace(/[^ -~]/gu, (letter) => UNSTROKED[STROKED.indexOf(letter)] ?? letter);
}

/** What names are sorted and searched by: `Dvořák` is found as `dvorak`. */
export function searchKey(text: string): string {
  return withoutAccents(text).toUpperCase().replace(/\s+/g, ' ').trim();
}

// Latin, Greek, Cyrillic and common signs: each takes exactly one cell on any terminal.
const NOT_ONE_CELL =
  /[^ -~\u00a1-\u00ac\u00ae-\u024f\u0386-\u0482\u048a-\u052f\u1e00-\u1eff\u2010-\u2027€]/gu;

/** One character to a cell. A control, a wide character or a stray accent shows as `?`. */
export function displayable(text: string): string {
  return PRINTABLE_ASCII.test(text) ? text : text.normalize('NFC').replace(NOT_ONE_CELL, '?');
}

/** Fills exactly `width` cells. Text that is too long is cut; a number never turns into another number. */
export function fit(text: string, width: number, numeric = false): string {
  const shown = displayable(text);
  if (!numeric) return shown.slice(0, width).padEnd(width);
  return shown.length > width ? '*'.repeat(width) : shown.padStart(width);
}

/** Breaks text at spaces into lines of at most `width`. */
export function wrap(text: string, width: number): string[] {
  if (text.length <= width) return [text];
  const space = text.lastIndexOf(' ', width);
  const end = space > 0 ? space : width;
  return [text.slice(0, end), ...wrap(text.slice(end).trimStart(), width)];
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Ends a list from which `leftOut` items were cut. Empty if none were. */
export const andMore = (leftOut: number): string => (leftOut > 0 ? ` and ${leftOut} more` : '');
