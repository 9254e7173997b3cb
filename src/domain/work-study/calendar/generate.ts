import { addDays, type Day, dayOf, daysBetween, endOfMonth, monthOf, yearOf } from '#values/day';
import { refuse } from '#values/refusal';
import type { Change } from '../../site/context.ts';
import { type PayPeriod, storePayPeriod } from './pay-periods.ts';

const MOST_DAYS = 731;

function dayInMonth(day: Day, dayOfMonth: number): Day {
  return dayOf(yearOf(day), monthOf(day), dayOfMonth);
}

/** The last day of the period that starts on a day: weekly, biweekly, semimonthly and monthly. */
const PERIOD_ENDS = {
  W: (start) => addDays(start, 6),
  B: (start) => addDays(start, 13),
  S: (start) => (start <= dayInMonth(start, 15) ? dayInMonth(start, 15) : endOfMonth(start)),
  M: endOfMonth,
} satisfies Record<string, (start: Day) => Day>;

interface Pattern {
  readonly frequency: keyof typeof PERIOD_ENDS;
  readonly firstDay: Day;
  /** The last period is the one that holds this day. */
  readonly through: Day;
  /** These two count from a period's end. */
  readonly daysToDue: number;
  readonly daysToPay: number;
}

function periodsOf({ frequency, firstDay, through, daysToDue, daysToPay }: Pattern): PayPeriod[] {
  const periods: PayPeriod[] = [];
  for (let periodStart = firstDay; periodStart <= through;) {
    const periodEnd = PERIOD_ENDS[frequency](periodStart);
    periods.push({
      periodStart,
      periodEnd,
      dueDate: addDays(periodEnd, daysToDue),
      payDate: addDays(periodEnd, daysToPay),
    });
    periodStart = addDays(periodEnd, 1);
  }
  return periods;
}

/** Gives the number of periods. Those already on file take the new due and pay dates. */
export async function generatePayPeriods(change: Change, pattern: Pattern): Promise<number> {
  const days = daysBetween(pattern.firstDay, pattern.through);
  if (days < 0 || days > MOST_DAYS)
    refuse('Through must lie within two years after the first day', 'through');
  const periods = periodsOf(pattern);
  for (const period of periods) await storePayPeriod(change, period);
  return periods.length;
}
