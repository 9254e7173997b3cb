import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import { academicYearOf, type Period } from '#values/term';
import type { Context } from '../../site/context.ts';
import type { WorkPeriod } from './schedule.ts';

export type PeriodState = 'open' | 'frozen' | 'released' | 'paid';

/** What stands beside an amount on screens and reports. */
export const STATE_MARKS: Readonly<Record<PeriodState, string>> = {
  open: '',
  frozen: '',
  released: 'R',
  paid: '*',
};

interface PeriodDays {
  readonly finalDeadline: Day;
  readonly checkDate: Day;
  readonly releasedOn: Day | null;
  readonly paidOn: Day | null;
}

/** A pay period as it stands today. */
export interface CalendarPeriod extends WorkPeriod, PeriodDays {
  readonly rosterDue: Day;
  readonly state: PeriodState;
}

function stateOn(today: Day, { finalDeadline, checkDate, releasedOn, paidOn }: PeriodDays): PeriodState {
  if (releasedOn) return paidOn || today >= checkDate ? 'paid' : 'released';
  return today <= finalDeadline ? 'open' : 'frozen';
}

/** Every pay period, in order. */
export async function loadCalendar({ db, now }: Context): Promise<CalendarPeriod[]> {
  const rows = await db
    .selectFrom('payPeriods')
    .leftJoin('periodReleases', 'periodReleases.period', 'payPeriods.period')
    .select([
      'payPeriods.period',
      'beginDate',
      'endDate',
      'finalDeadline',
      'rosterDue',
      'checkDate',
      'releasedOn',
      'paidOn',
    ])
    .orderBy('payPeriods.period')
    .execute();
  return rows.map((row) => {
    const state = stateOn(now.day, row);
    return { ...row, state, open: state === 'open' };
  });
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
  share: { readonly rosterLineId: number | null; readonly released: number; readonly paidBefore: number },
  period: CalendarPeriod,
): PeriodState {
  if (share.paidBefore) return 'paid';
  if (share.released) return period.state;
  return period.open && share.rosterLineId === null ? 'open' : 'frozen';
}
