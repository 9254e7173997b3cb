import { SERIAL_OF_1970 } from '#formats/xlsx';
import { dayFromNumber } from '#values/day';
import type { Cell } from './table.ts';

/** What a cell's format says about its number: a date, a percentage, or an id of so many digits. */
export type Meaning = 'date' | 'percent' | { readonly digits: number } | undefined;

const LAST_SERIAL = 2_958_465;
const SECONDS_A_DAY = 86_400;
export const DAYS_FROM_1900_TO_1904 = 1462;

export function meaningOf(id: number, code: string | undefined): Meaning {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percent';
    const builtInDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47);
    return builtInDate || (id >= 50 && id <= 58) ? 'date' : undefined;
  }
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
  if (/[ymdhs]/i.test(bare)) return 'date';
  if (bare.includes('%')) return 'percent';
  return /^0[-0]+$/.test(bare) ? { digits: bare.replaceAll('-', '').length } : undefined;
}

/** A spreadsheet's count of days as `2006-01-04`, `14:30:00` or both. */
export function serialText(serial: number): string {
  const seconds = Math.round(serial * SECONDS_A_DAY);
  const days = Math.floor(seconds / SECONDS_A_DAY);
  const time = new Date((seconds % SECONDS_A_DAY) * 1000).toISOString().slice(11, 19);
  if (days === 0) return time;
  const day = dayFromNumber(days - SERIAL_OF_1970);
  return time === '00:00:00' ? day : `${day} ${time}`;
}

/** The 15 digits that a spreadsheet keeps, without the noise of binary fractions beyond them. */
export function shownNumber(value: number): string {
  if (Math.abs(value) >= 1e15) return value.toExponential().toUpperCase();
  return Math.abs(value) < 1e-9 ? '0' : String(Number(value.toPrecision(15)));
}

export function numberCell(stored: string, meaning: Meaning, epochDays: number): Cell {
  const value = Number(stored);
  if (!Number.isFinite(value)) return stored;
  if (meaning === 'date' && value >= 0 && value <= LAST_SERIAL - epochDays) {
    return { is: 'date', text: serialText(value < 1 ? value : value + epochDays) };
  }
  if (meaning === 'percent') return { is: 'number', text: `${shownNumber(value * 100)}%` };
  const text = shownNumber(value);
  const padded = typeof meaning === 'object' && /^\d+$/.test(text);
  return { is: 'number', text: padded ? text.padStart(meaning.digits, '0') : text };
}
