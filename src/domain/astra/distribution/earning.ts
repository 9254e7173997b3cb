// Work is priced when it was done: points are earned by the even schedule, and paid oldest first.
import { groupBy } from '#values/groups';
import { type Cents, minus, type Points, points, sumOf } from '#values/hundredths';
import { overlapsOf } from '#values/sums';
import type { Day } from '#values/day';
import type { Period } from '#values/term';
import { chooseRpa } from '../records/rpas.ts';
import type { PayPeriod, RosterClass, Rpa } from '../records/types.ts';
import { type Earning, earningsOf, type WorkDates } from './schedule.ts';

export interface Job {
  readonly employeeId: string;
  readonly qual: string;
  readonly payClass: RosterClass;
  readonly glCode: string;
}

/** A portion, with what says when and at what rate it is earned. */
export interface EarningWork extends Job, WorkDates {
  readonly portionPoints: Points;
  readonly unearned: Points;
  readonly discontinuedOn: Day | null;
}

/** Select an `EarningWork` from a portion, its assignment and its class. */
export const EARNING_COLUMNS = [
  'assignments.employeeId',
  'assignments.qual',
  'assignments.term',
  'portions.payClass',
  'portions.glCode',
  'portions.points as portionPoints',
  'unearned',
  'discontinuedOn',
  'startDate',
  'endDate',
  'firstDay',
  'lastDay',
  'wholePoints',
] as const;

export const pointsEarned = ({ portionPoints, unearned, discontinuedOn }: EarningWork): Points =>
  discontinuedOn ? points(0) : minus(portionPoints, unearned);

export interface Rates {
  readonly calendar: readonly PayPeriod[];
  /** The job's hourly rate in the first of these periods that an RPA covers. */
  rateIn(job: Job, ...periods: (Period | null)[]): Cents | undefined;
}

export function ratesOf(rpas: readonly Rpa[], calendar: readonly PayPeriod[]): Rates {
  const byEmployee = groupBy(rpas, (rpa) => rpa.employeeId);
  const dates = new Map<Period | null, PayPeriod>(calendar.map((each) => [each.period, each]));
  return {
    calendar,
    rateIn({ employeeId, qual, payClass, glCode }, ...periods) {
      for (const { beginDate, endDate } of periods.flatMap((period) => dates.get(period) ?? [])) {
        const work = { employeeId, qual, payClass, glCode, beginDate, endDate };
        const rpa = chooseRpa(byEmployee.get(employeeId) ?? [], work);
        if (rpa) return rpa.hourlyRate;
      }
      return undefined;
    },
  };
}

/** Some of a portion's points, paid in `period` after `before` others. */
export interface Payment {
  readonly period: Period;
  readonly before: Points;
  readonly points: Points;
}

interface Slice {
  /** Null for points beyond those that the work earns. */
  readonly earnedIn: Period | null;
  readonly points: Points;
}

/** The periods in which a payment's points were earned. */
export function slicesOf(payment: Payment, earnings: readonly Earning[]): Slice[] {
  const slices = overlapsOf(earnings, (each) => each.points, payment.before, payment.points).map(
    ([{ period }, taken]) => ({ earnedIn: period, points: taken }),
  );
  const beyond = minus(
    payment.points,
    sumOf(slices, (slice) => slice.points),
  );
  return beyond > 0 ? [...slices, { earnedIn: null, points: beyond }] : slices;
}

export interface PricedPoints {
  readonly points: Points;
  readonly hourlyRate: Cents;
}

/**
 * Each run of the payment's points at one rate, oldest first. It stops at the first point that has no RPA, either in
 * the period that earned it or in the one that pays it.
 */
export function pricePayment(work: EarningWork, payment: Payment, rates: Rates): PricedPoints[] {
  const runs: PricedPoints[] = [];
  for (const slice of slicesOf(payment, earningsOf(pointsEarned(work), work, rates.calendar))) {
    const hourlyRate = rates.rateIn(work, slice.earnedIn, payment.period);
    if (!hourlyRate) break;
    const joined = runs.at(-1)?.hourlyRate === hourlyRate ? runs.pop() : undefined;
    runs.push({ hourlyRate, points: points(slice.points + (joined?.points ?? 0)) });
  }
  return runs;
}
