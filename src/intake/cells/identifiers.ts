import { fullYear } from '#values/day';
import { refuse } from '#values/refusal';
import { monthNumber } from './dates.ts';

export const SAVE_AS_TEXT = 'Format the column as Text, enter the values again and save';

const SCIENTIFIC = /^\d([.,]\d+E[-+]?|E[-+])\d+$/i;

/** Undoes what a spreadsheet does to digits that it takes for a number: `1,234,567` and `1234567.0`. */
export function codeText(text: string): string {
  if (SCIENTIFIC.test(text)) refuse(`Scientific notation has lost digits of this id. ${SAVE_AS_TEXT}`);
  const [, digits] = /^'?(\d+|[1-9]\d{0,2}(?:[,. '’]\d{3})+)(?:[.,]00?)?$/.exec(text) ?? [];
  return digits?.replace(/\D/g, '') ?? text;
}

export function idText(text: string, width: number): string {
  const code = codeText(text);
  return /^\d+$/.test(code) ? code.padStart(width, '0') : code;
}

/** A spreadsheet takes `2005-12` for the first of December, and shows it in any of these ways. */
function yearAndMonth(text: string): [year: string, month: number] | undefined {
  const date = text.replace(/[ T]0?0:00(:00)?$/, '');
  const [, isoYear, isoMonth] = /^(\d{4})[-/](\d\d?)[-/]0?1$/.exec(date) ?? [];
  if (isoYear) return [isoYear, Number(isoMonth)];
  // Whichever of the two is 1 is the day, so their order does not matter.
  const [, first, second, year] = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/.exec(date) ?? [];
  if (year && Math.min(Number(first), Number(second)) === 1 && Number(first) * Number(second) <= 12) {
    return [year, Number(first) * Number(second)];
  }
  const [, name = '', namedYear] = /^(?:0?1[- ])?([a-z]+)[- ](\d\d|\d{4})$/i.exec(date) ?? [];
  return namedYear && monthNumber(name) ? [namedYear, monthNumber(name)] : undefined;
}

/** A term or a pay period, as `2005-12` where it was written or mangled otherwise. */
export function yearAndNumberText(text: string): string {
  const mangled = yearAndMonth(text);
  if (mangled) return `${fullYear(mangled[0])}-${mangled[1]}`;
  const code = codeText(text);
  const [, year, number] = /^(\d{4}) ?[-–/._ ] ?(\d\d?)$/.exec(code) ?? [];
  return year ? `${year}-${Number(number)}` : code;
}

export function periodText(text: string): string {
  const [, tens] = /^\d{4}\.([12])$/.exec(text) ?? [];
  if (tens) refuse(`This could be period 0${tens} or ${tens}0. Write it with a dash`);
  return yearAndNumberText(text);
}
