import { cents, formatHundredths, formatMoney } from '#values/hundredths';
import type { ValueType } from '#values/value-type';

/** How one field of a row is printed. A missing value leaves its place blank. */
export interface Column<T> {
  /** `\n` makes it two lines. */
  readonly heading: string;
  readonly width: number;
  readonly numeric: boolean;
  readonly show: (value: T) => string;
  /** The form used in CSV. */
  readonly plain: (value: T) => string;
}

const hundredths = (value: number): string => formatHundredths(cents(value));
const money = (value: number): string => formatMoney(cents(value));

export const column = {
  text(heading: string, width: number): Column<string> {
    return { heading, width, numeric: false, show: String, plain: String };
  },
  /** Points, hours or a rate in hundredths: `12.50`. */
  amount(heading: string, width = 9): Column<number> {
    return { heading, width, numeric: true, show: hundredths, plain: hundredths };
  },
  /** Cents: `1,234.50`. */
  money(heading: string, width = 13): Column<number> {
    return { heading, width, numeric: true, show: money, plain: hundredths };
  },
  count(heading: string, width = 6): Column<number> {
    return { heading, width, numeric: true, show: String, plain: String };
  },
  /** As a screen shows it. */
  of<T>(heading: string, type: ValueType<T>): Column<T> {
    const show = (value: T): string => type.format(value);
    return { heading, width: type.width, numeric: type.numeric ?? false, show, plain: show };
  },
};
