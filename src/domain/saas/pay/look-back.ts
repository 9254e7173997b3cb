import { dayNumber } from '#values/day';
import { allowanceLine, DAYS_A_PERIOD, figureAllowance, type PaidPeriod, unpaidPeriod } from './allowance.ts';
import type { Basis, Line, PayPeriod, RateFinder } from './basis.ts';
import { type UnpaidDays, unpaidDays } from './days.ts';
import { type Enrollment, type History, lastDayOf, paidDaysThrough } from './history.ts';

/** Every unpaid day up to the end of this period, or of a later one that has been paid. */
export function unpaidDaysOf(history: History, basis: Basis, { periodEnd }: PayPeriod): UnpaidDays {
  const first = history.enrollments[0]?.startDate ?? periodEnd;
  const last = history.paidPeriods.reduce(
    (day, { throughDay }) => (throughDay > day ? throughDay : day),
    periodEnd,
  );
  return unpaidDays(history.statuses, basis.unpaidStatuses, dayNumber(first), dayNumber(last));
}

/** Days that no run has figured yet are cut into periods, counting back from the next one that has been. */
function newPeriods(
  enrollmentId: number,
  paid: readonly PaidPeriod[],
  [first, last]: readonly [number, number],
  period: PayPeriod,
): PaidPeriod[] {
  const end = dayNumber(period.periodEnd);
  const length = Math.max(DAYS_A_PERIOD, end - dayNumber(period.periodBegin) + 1);
  const periods: PaidPeriod[] = [];
  const cut = (gapFrom: number, gapThrough: number): void => {
    for (let through = Math.min(gapThrough, end); through >= Math.max(gapFrom, first); through -= length) {
      const from = Math.max(gapFrom, through - length + 1);
      if (from <= last) periods.push(unpaidPeriod(enrollmentId, from, through));
    }
  };
  let gapFrom = -Infinity;
  for (const { fromDay, throughDay } of paid) {
    cut(gapFrom, dayNumber(fromDay) - 1);
    gapFrom = dayNumber(throughDay) + 1;
  }
  cut(gapFrom, end);
  return periods;
}

/** An enrollment's living allowance to date less what has been paid: a line for each new period, and each that changed. */
export function allowanceToDate(
  history: History,
  enrollment: Enrollment,
  unpaid: UnpaidDays,
  rateOn: RateFinder,
  period: PayPeriod,
): Line[] {
  const covered = history.opening ? dayNumber(history.opening.paidThrough) : -Infinity;
  const first = Math.max(dayNumber(enrollment.startDate), covered + 1);
  const last = enrollment.cancelled ? -Infinity : lastDayOf(enrollment);
  const paid = history.paidPeriods.filter((each) => each.enrollmentId === enrollment.id);
  const fresh = first <= last ? newPeriods(enrollment.id, paid, [first, last], period) : [];

  const lines: Line[] = [];
  for (const each of paid
    .concat(fresh)
    .sort((one, other) => dayNumber(one.fromDay) - dayNumber(other.fromDay))) {
    const from = Math.max(dayNumber(each.fromDay), first);
    const through = Math.min(dayNumber(each.throughDay), last);
    const before = from <= through ? paidDaysThrough(history, enrollment, unpaid, from - 1) : 0;
    const line = allowanceLine(figureAllowance(rateOn, unpaid, from, through, before), each);
    if (line.amount !== 0 || line.days !== 0 || fresh.includes(each)) lines.push(line);
  }
  return lines;
}
