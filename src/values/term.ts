import { refuse } from './refusal.ts';
import type { Brand, ValueType } from './value-type.ts';

/** An ASTRA term, `20052`: the academic year, then 1 fall, 2 spring, 3 summer A or 4 summer B. */
export type Term = Brand<string, 'Term'>;
/** An ASTRA pay period, `2005-12`: the academic year and a number from 01 to 25. */
export type Period = Brand<string, 'Period'>;

export const PERIODS_A_YEAR = 25;
const LAST_PERIOD_OF_TERM = [9, 18, 21, PERIODS_A_YEAR];

export const termOf = (year: number, season: number): Term => `${year}${season}` as Term;
export const periodOf = (year: number, number: number): Period =>
  `${year}-${String(number).padStart(2, '0')}` as Period;

export const academicYearOf = (value: Term | Period): number => Number(value.slice(0, 4));
export const seasonOf = (term: Term): number => Number(term.slice(4));
export const periodNumberOf = (period: Period): number => Number(period.slice(5));

/** `05-2` */
export const shortTerm = (term: Term): string => `${term.slice(2, 4)}-${seasonOf(term)}`;
/** `2005 2` */
export const spacedTerm = (term: Term): string => `${academicYearOf(term)} ${seasonOf(term)}`;

/** The interim period, 25, belongs to summer B. */
export function termOfPeriod(period: Period): Term {
  const season = LAST_PERIOD_OF_TERM.findIndex((last) => periodNumberOf(period) <= last) + 1;
  return termOf(academicYearOf(period), season);
}

// Both show without a separator, so that any spelling typed over them leaves nothing behind.
export const termType: ValueType<Term> = {
  width: 6,
  parse(text) {
    const [, year, season] = /^((?:19|20|21)\d\d)[- ]?([1-4])$/.exec(text) ?? [];
    return year
      ? termOf(Number(year), Number(season))
      : refuse('Enter a year and a term from 1 to 4, as 20252');
  },
  format: (term) => term,
};

export const periodType: ValueType<Period> = {
  width: 7,
  parse(text) {
    const [, year, number] = /^((?:19|20|21)\d\d)(?:[- ]|(?=\d\d$))(0?[1-9]|1\d|2[0-5])$/.exec(text) ?? [];
    return year
      ? periodOf(Number(year), Number(number))
      : refuse('Enter a year and a period from 01 to 25, as 2025 16');
  },
  format: (period) => period.replace('-', ''),
};
