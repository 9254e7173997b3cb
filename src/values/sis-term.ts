import { type Day, yearOf } from './day.ts';
import { refuse } from './refusal.ts';
import { type Brand, type ValueType, wholeNumber } from './value-type.ts';

/** An SIS term, `20103`: the calendar year, then 1 spring, 2 summer or 3 fall. Terms sort as text. */
export type SisTerm = Brand<string, 'SisTerm'>;
/** An academic year by the year of its fall: AYR 2010 holds 20103, 20111 and 20112. */
export type Ayr = Brand<number, 'Ayr'>;
/** The same year by the year in which it ends, as federal aid names it: AYR 2010 is aid year 2011. */
export type AidYear = Brand<number, 'AidYear'>;

const FALL = '3';

export const aidYearOfAyr = (ayr: Ayr): AidYear => (ayr + 1) as AidYear;
export const ayrOfAidYear = (aidYear: AidYear): Ayr => (aidYear - 1) as Ayr;

const ayrOfTerm = (term: SisTerm): Ayr => (Number(term.slice(0, 4)) - (term.endsWith(FALL) ? 0 : 1)) as Ayr;
export const aidYearOfTerm = (term: SisTerm): AidYear => aidYearOfAyr(ayrOfTerm(term));

/** The federal award year runs from July to June. */
export const ayrOfDay = (day: Day): Ayr => (yearOf(day) - (day.slice(5) < '07-01' ? 1 : 0)) as Ayr;

export function termsOfAyr(ayr: Ayr): readonly [fall: SisTerm, spring: SisTerm, summer: SisTerm] {
  return [`${ayr}${FALL}` as SisTerm, `${ayr + 1}1` as SisTerm, `${ayr + 1}2` as SisTerm];
}

/** `2025-26` */
export const formatAidYear = (aidYear: AidYear): string => `${aidYear - 1}-${String(aidYear).slice(2)}`;

export const sisTermType: ValueType<SisTerm> = {
  width: 6,
  parse(text) {
    const [, year, season] = /^((?:19|20|21)\d\d)[- ]?([1-3])$/.exec(text) ?? [];
    return year
      ? (`${year}${season}` as SisTerm)
      : refuse('Enter a year and 1 for spring, 2 for summer or 3 for fall, as 20253');
  },
  format: (term) => term,
};

function yearType<Year extends number>(yearsAfterFall: number): ValueType<Year> {
  const plain = wholeNumber(1900, 2199);
  return {
    width: plain.width,
    parse(text) {
      const [, fall, spring = ''] = /^(\d{4}) ?[-–/] ?(\d\d|\d{4})$/.exec(text) ?? [];
      const isSpan = String(Number(fall) + 1).endsWith(spring) && fall !== undefined;
      return plain.parse(isSpan ? String(Number(fall) + yearsAfterFall) : text) as Year;
    },
    format: String,
  };
}

/** Both also read `2025-26`, which is AYR 2025 and aid year 2026. */
export const ayrType = yearType<Ayr>(0);
export const aidYearType = yearType<AidYear>(1);
