import { findRow, findRows } from '#db/rows';
import { smallQuery } from '#db/statements';
import type { Db } from '#db/store';
import { addDays, type Day, monthOf, yearOf } from '#values/day';
import { refuse } from '#values/refusal';
import {
  academicYearOf,
  type Period,
  periodOf,
  PERIODS_A_YEAR,
  type Term,
  termOf,
  termOfPeriod,
} from '#values/term';
import type { Context } from '../../site/context.ts';
import type { PayPeriod } from './types.ts';

const DAYS_A_PERIOD = 14;
const WORK_ENDS_BEFORE_CHECK = 14;
const ROSTER_DUE_BEFORE_CHECK = 10;

/** A year's 25 periods. The last is four weeks long, so that it runs until the next year's first. */
export function generateCalendar(year: number, firstCheckDate: Day): PayPeriod[] {
  const firstWorkDay = addDays(firstCheckDate, 1 - DAYS_A_PERIOD - WORK_ENDS_BEFORE_CHECK);
  return Array.from({ length: PERIODS_A_YEAR }, (_, index) => {
    const period = periodOf(year, index + 1);
    const beginDate = addDays(firstWorkDay, index * DAYS_A_PERIOD);
    const endDate = addDays(beginDate, DAYS_A_PERIOD * (index + 1 === PERIODS_A_YEAR ? 2 : 1) - 1);
    const checkDate = addDays(endDate, WORK_ENDS_BEFORE_CHECK);
    const rosterDue = addDays(checkDate, -ROSTER_DUE_BEFORE_CHECK);
    const term = termOfPeriod(period);
    return { period, term, beginDate, endDate, finalDeadline: endDate, rosterDue, checkDate };
  });
}

/** The whole calendar, or one term of it, in order. */
export function listPayPeriods({ db }: Context, term?: Term): Promise<PayPeriod[]> {
  return findRows(db, 'payPeriods', term ? { term } : {}, 'period');
}

export function findPayPeriod({ db }: Context, period: Period): Promise<PayPeriod | undefined> {
  return findRow(db, 'payPeriods', { period });
}

export async function requirePayPeriod(context: Context, period: Period): Promise<PayPeriod> {
  return (
    (await findPayPeriod(context, period)) ??
    refuse(`Pay period ${period} is not on the pay calendar`, 'period')
  );
}

const firstAwaiting = (
  date: 'endDate' | 'rosterDue',
): ((db: Db, day: Day) => Promise<{ period: Period }[]>) =>
  smallQuery((db, day: Day) =>
    db.selectFrom('payPeriods').select('period').where(date, '>=', day).orderBy('period').limit(1),
  );
const FIRST_AWAITING = { endDate: firstAwaiting('endDate'), rosterDue: firstAwaiting('rosterDue') };

/** The first period whose `date` has not passed; after the calendar's end, its last. */
async function periodAwaiting(
  { db, now }: Context,
  date: 'endDate' | 'rosterDue',
): Promise<Period | undefined> {
  const [awaiting] = await FIRST_AWAITING[date](db, now.day);
  if (awaiting) return awaiting.period;
  const latestFirst = db.selectFrom('payPeriods').select('period').orderBy('period', 'desc');
  return (await latestFirst.limit(1).executeTakeFirst())?.period;
}

/** Stands in for the pay calendar until a site has loaded one. */
function usualTermOn(day: Day): Term {
  const month = monthOf(day);
  if (month >= 8) return termOf(yearOf(day), 1);
  return termOf(yearOf(day) - 1, Math.min(Math.max(month - 2, 2), 4));
}

/** The term being taught today. */
export async function currentTerm(context: Context): Promise<Term> {
  const period = await periodAwaiting(context, 'endDate');
  return period ? termOfPeriod(period) : usualTermOn(context.now.day);
}

/** The period whose rosters are being worked: the frozen one that is not past due, else the first open one. */
export function currentPeriod(context: Context): Promise<Period | undefined> {
  return periodAwaiting(context, 'rosterDue');
}

/** A user may open last year's terms, this year's, and any later term whose pay calendar is loaded. */
export async function requireAccessibleTerm(context: Context, term: Term): Promise<void> {
  const thisYear = academicYearOf(await currentTerm(context));
  const year = academicYearOf(term);
  if (year < thisYear - 1) refuse(`Terms before ${termOf(thisYear - 1, 1)} can no longer be opened`, 'term');
  if (year > thisYear && (await listPayPeriods(context, term)).length === 0) {
    refuse(`Term ${term} cannot be opened until its pay calendar is loaded`, 'term');
  }
}
