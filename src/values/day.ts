import { refuse } from './refusal.ts';
import type { Brand, ValueType } from './value-type.ts';

/** A calendar day as `2006-01-04`, so that days compare and sort as text. */
export type Day = Brand<string, 'Day'>;

const MILLISECONDS_A_DAY = 86_400_000;
const MONTH_NAMES = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

// A payroll converts the same few hundred days for every student, and `Date` is slow at it.
const numbers = new Map<Day, number>();
const days = new Map<number, Day>();

function remembered<From, To>(known: Map<From, To>, from: From, to: To): To {
  known.set(from, to);
  return to;
}

/** Days since 1970-01-01, for arithmetic over many days. */
export function dayNumber(day: Day): number {
  return numbers.get(day) ?? remembered(numbers, day, Date.parse(day) / MILLISECONDS_A_DAY);
}

export function dayFromNumber(number: number): Day {
  return (
    days.get(number) ??
    remembered(days, number, new Date(number * MILLISECONDS_A_DAY).toISOString().slice(0, 10) as Day)
  );
}

export function dayOf(year: number, month: number, dayOfMonth: number): Day {
  const text = `${year}-${String(month).padStart(2, '0')}-${String(dayOfMonth).padStart(2, '0')}`;
  const exists =
    month >= 1 &&
    month <= 12 &&
    dayOfMonth >= 1 &&
    Date.UTC(year, month - 1, dayOfMonth) < Date.UTC(year, month);
  if (year < 1900 || year > 2199) refuse('Enter a year from 1900 to 2199');
  return exists ? (text as Day) : refuse(`There is no such date as ${text}`);
}

export const LAST_DAY = dayOf(2199, 12, 31);

export const yearOf = (day: Day): number => Number(day.slice(0, 4));
export const monthOf = (day: Day): number => Number(day.slice(5, 7));
export const addDays = (day: Day, count: number): Day => dayFromNumber(dayNumber(day) + count);
export const daysBetween = (from: Day, to: Day): number => dayNumber(to) - dayNumber(from);
export const earlier = (first: Day, second: Day): Day => (first < second ? first : second);
export const later = (first: Day, second: Day): Day => (first > second ? first : second);

/** Counts both the first and the last day. Zero if the last comes before the first. */
export const daysInclusive = (first: Day, last: Day): number => Math.max(daysBetween(first, last) + 1, 0);

export const firstOfMonth = (day: Day): Day => `${day.slice(0, 8)}01` as Day;
export const endOfMonth = (day: Day): Day => addDays(firstOfMonth(addDays(firstOfMonth(day), 31)), -1);

/** 0 is Sunday. */
export const weekdayOf = (day: Day): number => new Date(day).getUTCDay();

/** `69` is 2069 and `70` is 1970. */
export function fullYear(typed: string): number {
  const year = Number(typed);
  if (typed.length > 2) return year;
  return year + (year < 70 ? 2000 : 1900);
}

/** Reads `2006-01-04`, or month first: `1/4/06`, `01-04-2006`, `010406`. */
export function parseDay(text: string): Day {
  const [, isoYear, isoMonth, isoDay] = /^(\d{4})[-/](\d\d?)[-/](\d\d?)$/.exec(text) ?? [];
  if (isoYear) return dayOf(Number(isoYear), Number(isoMonth), Number(isoDay));
  const [, month, day, year] =
    /^(\d\d?)[-/](\d\d?)[-/](\d\d|\d{4})$/.exec(text) ?? /^(\d\d)(\d\d)(\d\d|\d{4})$/.exec(text) ?? [];
  return year
    ? dayOf(fullYear(year), Number(month), Number(day))
    : refuse('Enter a date as MM/DD/YYYY or YYYY-MM-DD');
}

/** Fills in `YYYY`, `YY`, `Mon`, `MM` and `DD`. */
export function formatDay(day: Day, layout: string): string {
  return layout
    .replace('YYYY', day.slice(0, 4))
    .replace('YY', day.slice(2, 4))
    .replace('MM', day.slice(5, 7))
    .replace('DD', day.slice(8, 10))
    .replace('Mon', MONTH_NAMES[monthOf(day) - 1] ?? '');
}

export const shortDay = (day: Day): string => formatDay(day, 'MM/DD/YY');
export const longDay = (day: Day): string => formatDay(day, 'MM/DD/YYYY');

export const dayType: ValueType<Day> = { width: 10, parse: parseDay, format: (day) => day };
