import { type Day, dayFromNumber } from '#values/day';
import { type Cents, cents, divideHalfUp, minus } from '#values/hundredths';
import type { Line, RateFinder } from './basis.ts';
import type { UnpaidDays } from './days.ts';

export const DAYS_A_PERIOD = 14;

/** Days in a row at one rate, or in one unpaid status. */
export type Stretch = [days: number, rateOrStatus: Cents | string];

export interface Allowance {
  /** The number of the first day that counts. */
  readonly from: number;
  readonly paidDaysBefore: number;
  readonly stretches: readonly Stretch[];
  readonly days: number;
  readonly amount: Cents;
}

/** What a living allowance line keeps of its arithmetic. */
export type AllowanceWorking = [
  from: number,
  paidDaysBefore: number,
  paidBefore: Cents,
  stretches: readonly Stretch[],
];

/** Each paid day earns a fourteenth of its rate, and the sum is rounded once. */
export function figureAllowance(
  rateOn: RateFinder,
  unpaid: UnpaidDays,
  from: number,
  through: number,
  paidDaysBefore: number,
): Allowance {
  const stretches: Stretch[] = [];
  let [days, rates] = [0, 0];
  for (let day = from; day <= through; day++) {
    const rateOrStatus = unpaid.get(day) ?? rateOn('LA', day, paidDaysBefore + ++days);
    if (typeof rateOrStatus === 'number') rates += rateOrStatus;
    const last = stretches.at(-1);
    if (last?.[1] === rateOrStatus) last[0]++;
    else stretches.push([1, rateOrStatus]);
  }
  return { from, paidDaysBefore, stretches, days, amount: cents(divideHalfUp(rates, DAYS_A_PERIOD)) };
}

/** A period of one enrollment, with what has been paid for it so far. */
export interface PaidPeriod {
  readonly enrollmentId: number;
  readonly fromDay: Day;
  readonly throughDay: Day;
  readonly days: number;
  readonly amount: Cents;
}

export const unpaidPeriod = (enrollmentId: number, from: number, through: number): PaidPeriod => ({
  enrollmentId,
  fromDay: dayFromNumber(from),
  throughDay: dayFromNumber(through),
  days: 0,
  amount: cents(0),
});

/** What is due for the period less what it has been paid. */
export function allowanceLine(due: Allowance, paid: PaidPeriod): Line {
  const working: AllowanceWorking = [due.from, due.paidDaysBefore, paid.amount, due.stretches];
  return {
    kind: 'earning',
    code: 'LA',
    amount: minus(due.amount, paid.amount),
    itemId: null,
    enrollmentId: paid.enrollmentId,
    fromDay: paid.fromDay,
    throughDay: paid.throughDay,
    days: due.days - paid.days,
    working: JSON.stringify(working),
  };
}
