import type { Row } from '#db/rows';
import { type Day, daysInclusive, earlier as earlierDay, later } from '#values/day';
import {
  formatHundredths as show,
  minus,
  notBelowZero,
  plus,
  type Points,
  points,
  sum,
  sumOf,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type Period, periodNumberOf, PERIODS_A_YEAR, type Term } from '#values/term';

type DatedPeriod = Pick<Row<'payPeriods'>, 'period' | 'term' | 'beginDate' | 'endDate'>;

interface WorkPeriod extends DatedPeriod {
  readonly open: boolean;
}

/** What is paid for. A task has no dates: it lasts the whole term. */
export interface WorkDates {
  readonly term: Term;
  readonly startDate: Day | null;
  readonly endDate: Day | null;
  /** As on an assignment that has days of its own. */
  readonly firstDay?: Day | null;
  readonly lastDay?: Day | null;
  readonly wholePoints?: Points | null;
}

/** An open period's share, with the arithmetic that led to it. */
export interface Share {
  readonly period: Period;
  readonly points: Points;
  readonly reason: string;
}

const NONE = points(0);

function datesOfWork(
  { term, startDate, endDate }: WorkDates,
  calendar: readonly DatedPeriod[],
): DatedPeriod[] {
  const overlapping = calendar.filter(
    (each) =>
      each.term === term &&
      periodNumberOf(each.period) < PERIODS_A_YEAR &&
      (!startDate || each.endDate >= startDate) &&
      (!endDate || each.beginDate <= endDate),
  );
  if (overlapping.length > 0) return overlapping;
  const next = calendar.find((each) => (startDate ? each.endDate >= startDate : each.term >= term));
  return next ? [next] : [];
}

/** The periods over which `work` would be paid if it were entered in time. The calendar is in order. */
export const periodsOfWork = (work: WorkDates, calendar: readonly DatedPeriod[]): Period[] =>
  datesOfWork(work, calendar).map((each) => each.period);

function evenShare(total: Points, count: number): Points {
  return points((total - (total % count)) / count);
}

/**
 * What the even schedule has paid by the end of `period`. Shares are rounded down, and the last period takes
 * the remainder.
 */
export function dueThrough(period: Period, total: Points, periods: readonly Period[]): Points {
  const passed = periods.filter((each) => each <= period).length;
  return passed === periods.length ? total : points(passed * evenShare(total, periods.length));
}

function reasonFor(period: Period, total: Points, periods: readonly Period[], earlier: Points): string {
  const even = evenShare(total, periods.length);
  const due = dueThrough(period, total, periods);
  const spread =
    periods.length === 1
      ? `All ${show(total)} points are due in ${periods.join()}.`
      : `${show(total)} points over ${periods.length} periods, ${periods[0]} to ${periods.at(-1)}, are ${show(even)} each and the rest in the last.`;
  if (earlier > due)
    return `${spread} Earlier periods hold ${show(earlier)}, more than the ${show(due)} due by now.`;
  const missed = due - earlier - ownShare(period, total, periods);
  if (missed === 0 && period !== periods.at(-1)) return spread;
  const arithmetic = `${show(due)} due by this period less ${show(earlier)} in earlier ones is ${show(minus(due, earlier))}`;
  return `${spread} ${arithmetic}${missed > 0 ? `, which catches up ${show(points(missed))} from closed periods` : ''}.`;
}

function ownShare(period: Period, total: Points, periods: readonly Period[]): Points {
  if (!periods.includes(period)) return NONE;
  const even = evenShare(total, periods.length);
  return period === periods.at(-1) ? points(total - even * (periods.length - 1)) : even;
}

export interface Earning {
  readonly period: Period;
  readonly points: Points;
}

/** The even schedule of `whole`. A part period earns its calendar days over the class's days in it, cut to 0.01. */
export function cutToDays(whole: Points, work: WorkDates, calendar: readonly DatedPeriod[]): Earning[] {
  const { startDate, endDate, firstDay, lastDay } = work;
  const dates = datesOfWork(work, calendar);
  const periods = dates.map((each) => each.period);
  return dates.map((own) => {
    const { period } = own;
    const share = ownShare(period, whole, periods);
    if (!startDate || !endDate || !(firstDay ?? lastDay)) return { period, points: share };
    // The only period of a class stands for all of it, even where the two do not overlap.
    const [from, to] =
      dates.length === 1
        ? [startDate, endDate]
        : [later(startDate, own.beginDate), earlierDay(endDate, own.endDate)];
    const taught = daysInclusive(later(from, firstDay ?? from), earlierDay(to, lastDay ?? to));
    return { period, points: points(Math.floor((share * taught) / daysInclusive(from, to))) };
  });
}

/** When `total` points of the work are earned. Over days of its own, they follow what those days earn of the class. */
export function earningsOf(total: Points, work: WorkDates, calendar: readonly DatedPeriod[]): Earning[] {
  const { term, startDate, endDate } = work;
  const days = work.wholePoints
    ? cutToDays(work.wholePoints, work, calendar).filter((each) => each.points > 0)
    : [];
  if (days.length === 0) return cutToDays(total, { term, startDate, endDate }, calendar);
  const all = sumOf(days, (each) => each.points);
  let passed = 0;
  const due = (): number => Math.floor((total * passed) / all);
  return days.map(({ period, points: own }) => {
    const before = due();
    passed += own;
    return { period, points: points(due() - before) };
  });
}

function reasonForDays(work: WorkDates, total: Points, due: Points, earlier: Points): string {
  const days = `${work.firstDay ?? work.startDate} to ${work.lastDay ?? work.endDate}`;
  return `${days} earns ${show(total)} points. ${show(due)} are due by this period, and earlier ones hold ${show(earlier)}.`;
}

/**
 * Shares `total` among the open periods. `fixed` holds the shares that can no longer change; together with the
 * result they add up to `total`. A period of the work that gets nothing is listed too, for its reason.
 */
export function distribute(
  total: Points,
  work: WorkDates,
  calendar: readonly WorkPeriod[],
  fixed: ReadonlyMap<Period, Points>,
): Share[] {
  let earlier = sum([...fixed.values()]);
  if (total < earlier) {
    refuse(`${show(earlier)} points are frozen, released or paid. Enter at least that many`, 'points');
  }
  const earnings = earningsOf(total, work, calendar);
  const periods = earnings.map((each) => each.period);
  const shares: Share[] = [];
  for (const { period, open } of periods.length > 0 ? calendar : []) {
    if (!open || fixed.has(period)) continue;
    const due = sumOf(earnings, (each) => (each.period <= period ? each.points : NONE));
    const share = notBelowZero(minus(due, earlier));
    if (share > 0 || periods.includes(period)) {
      const reason = work.wholePoints
        ? reasonForDays(work, total, due, earlier)
        : reasonFor(period, total, periods, earlier);
      shares.push({ period, points: share, reason });
    }
    earlier = plus(earlier, share);
  }
  if (earlier < total) refuse('No pay period is open for these points. Load the next pay calendar', 'term');
  return shares;
}
