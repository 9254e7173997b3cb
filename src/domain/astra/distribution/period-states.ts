import type { Row } from '#db/rows';
import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import { academicYearOf, type Period } from '#values/term';
import type { Change, Context } from '../../site/context.ts';

export type PeriodState = 'open' | 'frozen' | 'released' | 'paid';

/** What stands beside an amount on screens and reports. */
export const STATE_MARKS: Readonly<Record<PeriodState, string>> = {
  open: '',
  frozen: '',
  released: 'R',
  paid: '*',
};

type DatedPeriod = Row<'payPeriods'> & Readonly<Record<'releasedOn' | 'paidOn', Day | null>>;

/** A pay period as it stands today. */
export interface CalendarPeriod extends DatedPeriod {
  readonly open: boolean;
  readonly state: PeriodState;
}

function stateOn(today: Day, { finalDeadline, checkDate, releasedOn, paidOn }: DatedPeriod): PeriodState {
  if (releasedOn) return paidOn || today >= checkDate ? 'paid' : 'released';
  return today <= finalDeadline ? 'open' : 'frozen';
}

async function loadPeriods(
  { db, now }: Context,
  which: 'all' | 'unreleased' | { readonly period: Period },
): Promise<CalendarPeriod[]> {
  let query = db
    .selectFrom('payPeriods')
    .leftJoin('periodReleases', 'periodReleases.period', 'payPeriods.period')
    .selectAll('payPeriods')
    .select(['releasedOn', 'paidOn'])
    .orderBy('payPeriods.period');
  if (which === 'unreleased') query = query.where('releasedOn', 'is', null);
  else if (which !== 'all') query = query.where('payPeriods.period', '=', which.period);
  return (await query.execute()).map((row) => {
    const state = stateOn(now.day, row);
    return { ...row, state, open: state === 'open' };
  });
}

/** The pay calendar, for each transaction that has asked to read it only once. */
const keptCalendars = new WeakMap<Context['db'], CalendarPeriod[]>();

/** Every pay period, in order. */
export async function loadCalendar(context: Context): Promise<CalendarPeriod[]> {
  return keptCalendars.get(context.db)?.slice() ?? loadPeriods(context, 'all');
}

/** Reads the calendar once for all of `work`, which must neither change nor release a period. */
export async function keepingCalendar<T>(change: Change, work: () => Promise<T>): Promise<T> {
  keptCalendars.set(change.db, await loadPeriods(change, 'all'));
  return work().finally(() => keptCalendars.delete(change.db));
}

/** In order. After ten years they are a tenth of the calendar. */
export const unreleasedPeriods = (context: Context): Promise<CalendarPeriod[]> =>
  loadPeriods(context, 'unreleased');

export async function loadPeriod(context: Context, period: Period): Promise<CalendarPeriod> {
  return periodIn(await loadPeriods(context, { period }), period);
}

export async function calendarOfYear(context: Context, year: number): Promise<CalendarPeriod[]> {
  return (await loadCalendar(context)).filter(({ period }) => academicYearOf(period) === year);
}

export function periodIn(calendar: readonly CalendarPeriod[], period: Period): CalendarPeriod {
  return (
    calendar.find((each) => each.period === period) ??
    refuse(`Period ${period} is not in the pay calendar`, 'period')
  );
}

/**
 * A share follows its period, except that one signed for stays frozen should the deadline move,
 * and one left behind by a release stays frozen until it rolls forward.
 */
export function shareState(
  share: Pick<Row<'shares'>, 'rosterLineId' | 'released' | 'paidBefore'>,
  period: CalendarPeriod,
): PeriodState {
  if (share.paidBefore) return 'paid';
  if (share.released) return period.state;
  return period.open && share.rosterLineId === null ? 'open' : 'frozen';
}
