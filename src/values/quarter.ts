import { addDays, type Day, dayOf, endOfMonth, monthOf, yearOf } from './day.ts';
import { wholeNumber } from './value-type.ts';

/** Three months of a calendar year. */
export interface Quarter {
  readonly year: number;
  readonly quarter: number;
}

export const QUARTERS = [1, 2, 3, 4] as const;
export const yearType = wholeNumber(2000, 2198);
export const quarterType = wholeNumber(1, 4);

export const quarterOf = (day: Day): number => Math.ceil(monthOf(day) / 3);
export const quarterOn = (day: Day): Quarter => ({ year: yearOf(day), quarter: quarterOf(day) });

export function daysOfQuarter({ year, quarter }: Quarter): { from: Day; to: Day } {
  return { from: dayOf(year, quarter * 3 - 2, 1), to: endOfMonth(dayOf(year, quarter * 3, 1)) };
}

export const quarterBefore = (quarter: Quarter): Quarter =>
  quarterOn(addDays(daysOfQuarter(quarter).from, -1));

export const isSameQuarter = (one: Quarter, other: Quarter): boolean =>
  one.year === other.year && one.quarter === other.quarter;

/** `2026 Q4` */
export const quarterName = ({ year, quarter }: Quarter): string => `${year} Q${quarter}`;
