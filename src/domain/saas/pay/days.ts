import { type Day, dayNumber } from '#values/day';

export interface Status {
  readonly startDate: Day;
  readonly lastDay: Day;
  readonly status: string;
}

/** The status of each unpaid day, by day number. */
export type UnpaidDays = ReadonlyMap<number, string>;

/** `statuses` come in order of their start. Where two cover a day, the later one holds. */
export function unpaidDays(
  statuses: readonly Status[],
  unpaidStatuses: readonly string[],
  from: number,
  through: number,
): UnpaidDays {
  const unpaid = new Map<number, string>();
  for (const { startDate, lastDay, status } of statuses) {
    const isUnpaid = unpaidStatuses.includes(status);
    if (!isUnpaid && unpaid.size === 0) continue;
    const last = Math.min(dayNumber(lastDay), through);
    for (let day = Math.max(dayNumber(startDate), from); day <= last; day++) {
      if (isUnpaid) unpaid.set(day, status);
      else unpaid.delete(day);
    }
  }
  return unpaid;
}

export function countPaidDays(unpaid: UnpaidDays, from: number, through: number): number {
  let count = Math.max(0, through - from + 1);
  for (const day of unpaid.keys()) if (day >= from && day <= through) count--;
  return count;
}
