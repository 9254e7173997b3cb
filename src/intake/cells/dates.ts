import { type Day, dayOf, fullYear } from '#values/day';
import { refuse } from '#values/refusal';
import { serialText } from '../table/number-format.ts';
import { type Cell, textOf } from '../table/table.ts';
import { type Convention, defaultWay, type Verdict, wayOf } from './convention.ts';

export type DateOrder = 'mdy' | 'dmy';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TIME_OF_DAY =
  /(?:T|,? )(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)(?: ?[AP]M)? ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)$|^((?:19|20|21)\d\d)(0[1-9]|1[0-2])(\d\d)$/;
const YEAR_LAST = /^(\d\d?)(?:[-/ ]|\. ?)(\d\d?)(?:[-/ ]|\. ?)(\d\d|\d{4})$|^(\d\d)(\d\d)(\d\d|\d{4})$/;
// From 1927 to 2099. A smaller number is more likely a year or a slip than a day.
const SERIAL = /^([1-6]\d{4}|7[0-2]\d{3})([.,]\d+)?$/;

/** 0 if `name` is no month. */
export function monthNumber(name: string): number {
  return name.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

const groupsOf = (form: RegExp, text: string): string[] => form.exec(text)?.slice(1).filter(Boolean) ?? [];

const spaced = (cell: Cell): string => textOf(cell).replace(/\s+/g, ' ');
const datePart = (cell: Cell): string => spaced(cell).replace(WEEKDAY, '').replace(TIME_OF_DAY, '');

export const DATE_ORDER: Convention<DateOrder> = {
  option: '--dates',
  ways: { mdy: 'the month first', dmy: 'the day first' },
  usWay: 'mdy',
  shownBy(cell) {
    const text = datePart(cell);
    const [first = 0, second = 0] = YEAR_FIRST.test(text) ? [] : groupsOf(YEAR_LAST, text).map(Number);
    if (first > 12 === second > 12 || Math.max(first, second) > 31) return undefined;
    return first > 12 ? 'dmy' : 'mdy';
  },
};

/** `Jan 4, 2006`, `4th January 2006`, `04-JAN-06`, `04JAN2006`, `2006-Jan-04`. */
function dayWithMonthName(text: string): Day | undefined {
  const words = text.replace(/(?<=\d)(st|nd|rd|th)\b( of)?/i, '').match(/\d+|\p{L}+/gu) ?? [];
  const month = words.map(monthNumber).find(Boolean);
  const [first, second] = words.filter((word) => /^\d/.test(word));
  if (words.length !== 3 || !month || !first || !second) return undefined;
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  return year.length === 1 ? undefined : dayOf(fullYear(year), month, Number(day));
}

export const isEndless = (cell: Cell): boolean => /^9999(1231$|\D)|\D9999$/.test(datePart(cell));

export function readDay(cell: Cell, verdict: Verdict<DateOrder>): Day {
  const [, time = '', zone] = TIME_OF_DAY.exec(spaced(cell)) ?? [];
  if (zone && /[1-9]/.test(time))
    refuse('The day of this moment depends on the time zone. Enter the date alone');
  const written = datePart(cell);
  const text = SERIAL.test(written) ? serialText(parseInt(written, 10)) : written;

  const [isoYear, isoMonth, isoDay] = groupsOf(YEAR_FIRST, text);
  if (isoYear) return dayOf(Number(isoYear), Number(isoMonth), Number(isoDay));

  const [first, second, year] = groupsOf(YEAR_LAST, text);
  if (!year) return dayWithMonthName(text) ?? refuse('Enter a date, such as 2026-01-31');
  const eitherWay = Number(first) === Number(second);
  const order =
    wayOf(DATE_ORDER, verdict, cell) ??
    (eitherWay || text.includes('.') ? 'dmy' : defaultWay(DATE_ORDER, verdict));
  const [month, day] = order === 'mdy' ? [first, second] : [second, first];
  return dayOf(fullYear(year), Number(month), Number(day));
}

/** A time without the date that a spreadsheet gives it, also from its fraction of a day. */
export function timeText(cell: Cell): string {
  const written = spaced(cell).replace(/^(1899-12-3[01]|1900-01-01|1970-01-01)[ T]/, '');
  const fraction = typeof cell === 'string' ? /^0[.,](\d{3,}|[5-9]\d?)$/ : /^0\.\d+$/;
  return fraction.test(written) ? serialText(Number(written.replace(',', '.'))) : written;
}
