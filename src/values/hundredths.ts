import { refuse } from './refusal.ts';
import type { Brand, ValueType } from './value-type.ts';

export type Cents = Brand<number, 'Cents'>;
/** Hundredths of a point of teaching load. */
export type Points = Brand<number, 'Points'>;
/** Hundredths of an hour. */
export type Hours = Brand<number, 'Hours'>;
export type Hundredths = Cents | Points | Hours;

function whole(count: number): number {
  if (!Number.isSafeInteger(count)) throw new RangeError(`${count} is not a whole number of hundredths`);
  return count + 0; // turns -0 into 0
}

export const cents = (count: number): Cents => whole(count) as Cents;
export const points = (hundredths: number): Points => whole(hundredths) as Points;
export const hours = (hundredths: number): Hours => whole(hundredths) as Hours;

export function sum<T extends Hundredths>(amounts: readonly T[]): T {
  return amounts.reduce<number>((total, amount) => total + amount, 0) as T;
}

export function sumOf<Item, T extends Hundredths>(items: readonly Item[], amountOf: (item: Item) => T): T {
  return items.reduce<number>((total, item) => total + amountOf(item), 0) as T;
}

export const plus = <T extends Hundredths>(first: T, second: NoInfer<T>): T => (first + second) as T;
export const minus = <T extends Hundredths>(first: T, second: NoInfer<T>): T => (first - second) as T;
export const least = <T extends Hundredths>(first: T, second: NoInfer<T>): T => Math.min(first, second) as T;
export const negated = <T extends Hundredths>(amount: T): T => (0 - amount) as T;
export const notBelowZero = <T extends Hundredths>(amount: T): T => Math.max(amount, 0) as T;

/** Whole-number division with halves rounded away from zero, so that a reversal mirrors what it reverses. */
export function divideHalfUp(dividend: number, divisor: number): number {
  const size = Math.abs(whole(dividend));
  const remainder = size % divisor;
  const quotient = (size - remainder) / divisor + (remainder * 2 >= divisor ? 1 : 0);
  return dividend < 0 ? 0 - quotient : quotient;
}

/** What hundredths of an hour or of a point come to at a rate in cents, rounded to the cent. */
export const atRate = (hundredths: number, rateCents: number): Cents =>
  cents(divideHalfUp(hundredths * rateCents, 100));

/** `1234.50`: the form used in files. */
export function formatHundredths(amount: Hundredths): string {
  const figures = String(Math.abs(amount)).padStart(3, '0');
  return `${amount < 0 ? '-' : ''}${figures.slice(0, -2)}.${figures.slice(-2)}`;
}

/** `1,234.50`: the form people read. */
export function formatMoney(amount: Cents): string {
  return formatHundredths(amount).replace(/\B(?=(\d{3})+\.)/g, ',');
}

const DECIMAL = /^([-+]?)\$?(\d{1,3}(?:,\d{3}){1,3}|\d{0,12})(?:\.(\d*))?$/;

/** Reads `12`, `.5` or `-$1,234.50` digit by digit, never through a float. */
export function parseHundredths(text: string): number {
  const [, sign, units = '', decimals = ''] = DECIMAL.exec(text) ?? [];
  if (units + decimals === '') refuse('Enter a number, such as 12 or 12.50');
  if (/[1-9]/.test(decimals.slice(2))) refuse('Enter at most two decimal places');
  const size = Number(units.replaceAll(',', '') + decimals.slice(0, 2).padEnd(2, '0'));
  return sign === '-' ? 0 - size : size;
}

function amountType<T extends Hundredths>(lowest: T, highest: T): ValueType<T> {
  return {
    width: Math.max(formatHundredths(lowest).length, formatHundredths(highest).length),
    numeric: true,
    parse(text) {
      const amount = parseHundredths(text) as T;
      if (amount >= lowest && amount <= highest) return amount;
      return refuse(`Enter a number from ${formatHundredths(lowest)} to ${formatHundredths(highest)}`);
    },
    format: formatHundredths,
  };
}

export const pointsType = amountType(points(0), points(999_99));
export const signedPointsType = amountType(points(-999_99), points(999_99));
export const hoursType = amountType(hours(0), hours(999_99));
export const rateType = amountType(cents(0), cents(9_999_99));
export const moneyType = amountType(cents(0), cents(9_999_999_99));
export const signedMoneyType = amountType(cents(-9_999_999_99), cents(9_999_999_99));
export const balanceType = amountType(cents(-999_999_999_99), cents(9_999_999_999_99));

const BELOW_TWENTY = (
  'ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE TEN ' +
  'ELEVEN TWELVE THIRTEEN FOURTEEN FIFTEEN SIXTEEN SEVENTEEN EIGHTEEN NINETEEN'
).split(' ');
const TENS = ['', '', 'TWENTY', 'THIRTY', 'FORTY', 'FIFTY', 'SIXTY', 'SEVENTY', 'EIGHTY', 'NINETY'];
const SCALES = [
  [1_000_000, 'MILLION'],
  [1000, 'THOUSAND'],
  [100, 'HUNDRED'],
] as const;

function words(count: number): string {
  const [size, name] = SCALES.find(([scale]) => count >= scale) ?? [];
  if (size)
    return `${words(Math.floor(count / size))} ${name}${count % size ? ` ${words(count % size)}` : ''}`;
  return BELOW_TWENTY[count] ?? `${TENS[Math.floor(count / 10)]}${count % 10 ? `-${words(count % 10)}` : ''}`;
}

/** As a check has it: `ONE THOUSAND SEVENTY-SIX AND 17/100`. */
export function amountInWords(amount: Cents): string {
  return `${words(Math.floor(amount / 100))} AND ${String(amount % 100).padStart(2, '0')}/100`;
}
