// When the tax of each pay date must be deposited, by the rules of Publication 15.
import { federalBusinessDayAfter, federalBusinessDayOnOrAfter } from '#values/banking-day';
import { addDays, type Day, endOfMonth, weekdayOf } from '#values/day';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, cents, plus } from '#values/hundredths';
import { isSameQuarter, type Quarter, quarterOf, quarterOn } from '#values/quarter';
import { liabilityOf, totalPaid, type WagesPaid } from '../wages/paid.ts';

export interface Liability {
  readonly day: Day;
  readonly amount: Cents;
}

/** The tax of the pay dates `from` through `to`, which lie in one quarter. */
export interface DepositDue {
  readonly from: Day;
  readonly to: Day;
  readonly amount: Cents;
  readonly due: Day;
  readonly rule: 'monthly' | 'semiweekly' | 'next day';
}

const NEXT_DAY_FROM = cents(100_000_00);
const [TUESDAY, FRIDAY] = [2, 5];

/** In order, from rows that are keyed by day. */
export const liabilitiesOf = (paid: readonly WagesPaid[]): Liability[] =>
  sortedBy(
    groupBy(paid, ({ key }) => key),
    ([day]) => [day],
  ).map(([day, rows]) => ({
    day: day as Day,
    amount: liabilityOf(totalPaid(rows)),
  }));

const endOfHalfWeek = (day: Day): Day =>
  [TUESDAY, FRIDAY].includes(weekdayOf(day)) ? day : endOfHalfWeek(addDays(day, 1));

function usualDue(day: Day, isSemiweekly: boolean): Pick<DepositDue, 'due' | 'rule'> & { periodEnd: Day } {
  const periodEnd = isSemiweekly ? endOfHalfWeek(day) : endOfMonth(day);
  return isSemiweekly
    ? { periodEnd, rule: 'semiweekly', due: federalBusinessDayAfter(periodEnd, 3) }
    : { periodEnd, rule: 'monthly', due: federalBusinessDayOnOrAfter(addDays(periodEnd, 15)) };
}

/** Takes one year's liabilities, in order. A next-day deposit starts the count again, and makes the rest semiweekly. */
export function depositsDue(liabilities: readonly Liability[], startsSemiweekly: boolean): DepositDue[] {
  const deposits: DepositDue[] = [];
  let [isSemiweekly, openPeriod] = [startsSemiweekly, ''];
  for (const { day, amount } of liabilities) {
    const { periodEnd, ...usual } = usualDue(day, isSemiweekly);
    const period = `${periodEnd} ${quarterOf(day)}`;
    const open = period === openPeriod ? deposits.pop() : undefined;
    const total = { from: open?.from ?? day, to: day, amount: plus(open?.amount ?? cents(0), amount) };
    const isNextDay = total.amount >= NEXT_DAY_FROM;
    deposits.push({
      ...total,
      ...(isNextDay ? { rule: 'next day', due: federalBusinessDayAfter(day, 1) } : usual),
    });
    [isSemiweekly, openPeriod] = [isSemiweekly || isNextDay, isNextDay ? '' : period];
  }
  return deposits;
}

export const dueForQuarter = (deposits: readonly DepositDue[], quarter: Quarter): DepositDue[] =>
  deposits.filter(({ from }) => isSameQuarter(quarterOn(from), quarter));
