// What is owed is what is due under today's facts, less what has been paid. Nothing here reads or stores anything.
import type { Row } from '#db/rows';
import type { Flag } from '#db/columns';
import { groupBy } from '#values/groups';
import {
  atRate,
  type Cents,
  cents,
  formatHundredths as show,
  formatMoney,
  type Hours,
  hours,
  type Points,
  points,
  sumOf,
} from '#values/hundredths';
import { overlapsOf } from '#values/sums';
import { type Period, termOfPeriod } from '#values/term';
import {
  type EarningWork,
  type Job,
  type Payment,
  pointsEarned,
  type Rates,
  ratesOf,
  slicesOf,
} from '../distribution/earning.ts';
import { earningsOf } from '../distribution/schedule.ts';
import type { PayPeriod, Rpa } from '../records/types.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';

export type Adjustment = Row<'adjustments'>;

export interface PaidPoints extends Payment {
  readonly hourlyRate: Cents;
  /** Null for banked points. */
  readonly rosterLineId: number | null;
}

/** A portion, with all that has been signed for or banked of it. */
export interface PaidWork extends EarningWork {
  /** `Class 100001` */
  readonly label: string;
  readonly banked: Flag;
  readonly cancelled: boolean;
  readonly payments: readonly PaidPoints[];
}

export interface PaidHours extends Job {
  readonly kind: 'absent' | 'substitute';
  readonly rosterLineId: number;
  /** The period for which the hours were entered. */
  readonly period: Period;
  readonly paidIn: Period;
  readonly hours: Hours;
  readonly hourlyRate: Cents;
}

/** To ask what a raise would cost, load these and put other `rpas` in their place. */
export interface PayFacts {
  readonly calendar: readonly PayPeriod[];
  readonly rpas: readonly Rpa[];
  readonly work: readonly PaidWork[];
  readonly hours: readonly PaidHours[];
  readonly adjustments: readonly Adjustment[];
}

/** What is due and what was paid are compared separately for each account. */
export type Account = Pick<Adjustment, 'employeeId' | 'qual' | 'payClass' | 'glCode' | 'term' | 'banked'>;

/** Hours that were paid at one rate and are due at another. */
export interface Difference
  extends Account, Pick<Adjustment, 'hours' | 'paidRate' | 'dueRate' | 'amount' | 'cause'> {
  /** Sentences that say what the account was paid and is due. */
  readonly steps: readonly string[];
}

export const accountKey = ({ employeeId, qual, payClass, glCode, term, banked }: Account): string =>
  [employeeId, term, qual, payClass, glCode, banked].join(' ');

/** An account's hours by rate. Hours that were not earned are due at zero, so both sides hold the same hours. */
interface Tally {
  readonly account: Account;
  readonly paid: Map<Cents, number>;
  readonly due: Map<Cents, number>;
  /** The work that has been paid more points than it earns. */
  readonly overpaid: Set<PaidWork>;
}

type TallyOf = (account: Account) => Tally;

const UNEARNED = cents(0);

const add = (side: Tally['paid'], rate: Cents, more: number): void =>
  void side.set(rate, (side.get(rate) ?? 0) + more);

function count({ paid, due }: Tally, more: number, paidRate: Cents, dueRate: Cents): void {
  add(paid, paidRate, more);
  add(due, dueRate, more);
}

/** A cancelled class earns nothing, unless it was taught until a last day. */
const neverTaught = ({ cancelled, lastDay }: PaidWork): boolean => cancelled && !lastDay;
const earnedBy = (work: PaidWork): Points => (neverTaught(work) ? points(0) : pointsEarned(work));

function whyUnearned(work: PaidWork): string {
  if (work.discontinuedOn) return 'assignment deleted';
  if (neverTaught(work)) return 'class cancelled';
  if (work.lastDay) return `last day ${work.lastDay}`;
  return work.firstDay ? `first day ${work.firstDay}` : 'less overload';
}

interface WorkedHours {
  readonly work: PaidWork;
  readonly rosterLineId: number | null;
  readonly hours: Hours;
  readonly earned: boolean;
}

/** Points that no RPA covers any more stay as they were paid: the work was still done. */
function countWork(work: PaidWork, rates: Rates, tally: Tally): WorkedHours[] {
  const earnings = earningsOf(pointsEarned(work), work, rates.calendar);
  return work.payments.flatMap((payment) =>
    slicesOf(payment, earnings).map(({ earnedIn, points: sliced }) => {
      const { period, hourlyRate, rosterLineId } = payment;
      const earned = earnedIn !== null && !neverTaught(work);
      const worked = hours(sliced * HOURS_A_POINT);
      count(
        tally,
        worked,
        hourlyRate,
        earned ? (rates.rateIn(work, earnedIn, period) ?? hourlyRate) : UNEARNED,
      );
      if (!earned) tally.overpaid.add(work);
      return { work, rosterLineId, hours: worked, earned };
    }),
  );
}

/**
 * How many of a line's absent hours were docked from work that was not earned, and so are not owed a second time.
 * An absence names no class. It counts against earned hours first, unless it covers all of a class that earned nothing.
 */
function dockedFromUnearned(line: readonly WorkedHours[], absent: Hours): number {
  const hoursOf = (counts: (each: WorkedHours) => boolean): Hours =>
    sumOf(line.filter(counts), (each) => each.hours);
  const noShow = hoursOf(({ work }) => earnedBy(work) === 0);
  const docked = Math.max(absent >= noShow ? noShow : 0, absent - hoursOf(({ earned }) => earned));
  return Math.min(
    docked,
    hoursOf(({ earned }) => !earned),
  );
}

function countHours(
  entries: readonly PaidHours[],
  line: readonly WorkedHours[],
  rates: Rates,
  tallyOf: TallyOf,
): void {
  const absences = entries.filter((entry) => entry.kind === 'absent');
  const docked = dockedFromUnearned(
    line,
    sumOf(absences, (entry) => entry.hours),
  );
  const dockedOf = new Map(overlapsOf(absences, (entry) => entry.hours, 0, docked));
  const unearned = line.find(({ earned }) => !earned);
  for (const entry of entries) {
    const { kind, period, paidIn, hourlyRate } = entry;
    const gone = dockedOf.get(entry) ?? 0;
    if (unearned) count(tallyOf(unearned.work), -gone, hourlyRate, UNEARNED);
    const tally = tallyOf({ ...entry, term: termOfPeriod(period), banked: 0 });
    const more = kind === 'absent' ? gone - entry.hours : entry.hours;
    count(tally, more, hourlyRate, rates.rateIn(entry, period, paidIn) ?? hourlyRate);
  }
}

function stepsOf({ paid, due, overpaid }: Tally): string[] {
  const listed = (side: Tally['paid']): string =>
    [...side]
      .filter(([rate, total]) => rate !== UNEARNED && total !== 0)
      .sort(([first], [second]) => first - second)
      .map(
        ([rate, total]) =>
          `${show(hours(total))} hours at ${formatMoney(rate)} = ${formatMoney(atRate(total, rate))}`,
      )
      .join(', and ') || 'nothing';
  return [
    ...[...overpaid].map((work) => {
      const signed = sumOf(work.payments, (payment) => payment.points);
      return `${work.label} earns ${show(earnedBy(work))} points (${whyUnearned(work)}) and was paid ${show(signed)}.`;
    }),
    `Due for the periods signed so far: ${listed(due)}.`,
    `Paid, after absences and earlier adjustments: ${listed(paid)}.`,
  ];
}

function causeOf({ overpaid }: Tally, paidRate: Cents, dueRate: Cents): string {
  if (dueRate === UNEARNED) return [...new Set([...overpaid].map(whyUnearned))].join(', ') || 'not earned';
  return paidRate === UNEARNED ? 'work restored' : `rate ${show(paidRate)} to ${show(dueRate)}`;
}

/** Pairs the rates at which too many hours were paid with those at which too few were, lowest first. */
function differencesOf(tally: Tally): Difference[] {
  const { account, paid, due } = tally;
  const rates = [...new Set([...paid.keys(), ...due.keys()])].sort((first, second) => first - second);
  const surplusAt = (rate: Cents): Hours => hours((paid.get(rate) ?? 0) - (due.get(rate) ?? 0));
  const lacking = rates.filter((rate) => surplusAt(rate) < 0);
  let paired = 0;
  return rates
    .filter((rate) => surplusAt(rate) > 0)
    .flatMap((paidRate) => {
      const pairs = overlapsOf(lacking, (rate) => hours(-surplusAt(rate)), paired, surplusAt(paidRate));
      paired += surplusAt(paidRate);
      return pairs.map(([dueRate, moved]) => ({
        ...account,
        ...{ hours: moved, paidRate, dueRate, amount: atRate(moved, dueRate - paidRate) },
        cause: causeOf(tally, paidRate, dueRate),
        steps: stepsOf(tally),
      }));
    })
    .filter(({ amount }) => amount !== 0);
}

/**
 * Every difference between what has been signed for or banked and what it is worth today. An approved adjustment counts
 * as paid. Points that are still to be paid, held back or waiting for an RPA are no part of it: their roster prices them.
 */
export function dueLessPaid(facts: PayFacts): Difference[] {
  const rates = ratesOf(facts.rpas, facts.calendar);
  const tallies = new Map<string, Tally>();
  const tallyOf: TallyOf = ({ employeeId, qual, payClass, glCode, term, banked }) => {
    const account = { employeeId, qual, payClass, glCode, term, banked };
    const tally = tallies.get(accountKey(account)) ?? {
      account,
      paid: new Map(),
      due: new Map(),
      overpaid: new Set(),
    };
    tallies.set(accountKey(account), tally);
    return tally;
  };

  const worked = facts.work.flatMap((work) => countWork(work, rates, tallyOf(work)));
  const lines = groupBy(worked, (each) => each.rosterLineId);
  for (const [rosterLineId, entries] of groupBy(facts.hours, (entry) => entry.rosterLineId))
    countHours(entries, lines.get(rosterLineId) ?? [], rates, tallyOf);
  for (const adjustment of facts.adjustments.filter(({ state }) => state === 'approved')) {
    const { paid } = tallyOf(adjustment);
    add(paid, adjustment.paidRate, -adjustment.hours);
    add(paid, adjustment.dueRate, adjustment.hours);
  }
  return [...tallies]
    .sort(([first], [second]) => (first < second ? -1 : 1))
    .flatMap(([, tally]) => differencesOf(tally));
}
