import { findRows } from '#db/rows';
import { addDays, type Day } from '#values/day';
import { type AidYear, aidYearOfTerm, type SisTerm } from '#values/sis-term';
import type { Context } from '../../site/context.ts';
import { disbursementDelay } from '../settings.ts';
import { type PaymentPeriod, paymentPeriods } from '../years.ts';

export interface CampusTerm extends PaymentPeriod {
  readonly censusDate: Day | null;
  /** The first and the last day without classes. */
  readonly breakStart: Day | null;
  readonly breakEnd: Day | null;
}

/** A campus's dates for a term of the year. Where it has none of its own, the settings give them, without census or break. */
export type Calendar = (campus: string, term: SisTerm) => CampusTerm;

export async function calendarOf(context: Context, aidYear: AidYear): Promise<Calendar> {
  const periods = paymentPeriods(context, aidYear);
  const stored = await findRows(context.db, 'campusTerms', { term: periods.map(({ term }) => term) });
  const delay = context.setting(disbursementDelay);
  const datesOf: Calendar = (campus, term) => {
    const period = periods.find((each) => each.term === term);
    if (!period) throw new RangeError(`Term ${term} is not in aid year ${aidYear}`);
    const own = stored.find((each) => each.campus === campus && each.term === term);
    if (!own) return { ...period, censusDate: null, breakStart: null, breakEnd: null };
    const { startDate, endDate, censusDate, breakStart, breakEnd } = own;
    const days = { periodStart: startDate, periodEnd: endDate, plannedDay: addDays(startDate, delay) };
    return { ...period, ...days, censusDate, breakStart, breakEnd };
  };
  // Remembered, since every student of a campus needs the dates of the same three terms.
  const known = new Map<string, CampusTerm>();
  return (campus, term) => {
    const dates = known.get(campus + term) ?? datesOf(campus, term);
    known.set(campus + term, dates);
    return dates;
  };
}

export async function campusTerm(context: Context, campus: string, term: SisTerm): Promise<CampusTerm> {
  return (await calendarOf(context, aidYearOfTerm(term)))(campus, term);
}
