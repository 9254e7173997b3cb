// One line can hold work and hours of several periods, each at the rate of its own.
import type { Row } from '#db/rows';
import { groupBy, sortedBy } from '#values/groups';
import { atRate, type Cents, type Hours, hours, type Points, points, sumOf } from '#values/hundredths';
import { overlapsOf } from '#values/sums';
import type { Period } from '#values/term';

export const HOURS_A_POINT = 4;

export type LinePart = Readonly<Omit<Row<'lineParts'>, 'rosterLineId' | 'sequence' | 'paidIn'>>;

export interface Figures {
  readonly points: Points;
  readonly hours: Hours;
  readonly absentHours: Hours;
  readonly substituteHours: Hours;
  readonly gross: Cents;
}

/** Rounds once for each rate. */
export function figuresOfParts(parts: readonly LinePart[]): Figures {
  const hoursOf = (kind: LinePart['kind']): Hours =>
    sumOf(parts, (part) => (part.kind === kind ? part.hours : hours(0)));
  const paid = ({ kind, hours: count }: LinePart): Hours => hours(kind === 'absent' ? -count : count);
  return {
    points: points(hoursOf('work') / HOURS_A_POINT),
    hours: hoursOf('work'),
    absentHours: hoursOf('absent'),
    substituteHours: hoursOf('substitute'),
    gross: sumOf([...groupBy(parts, (part) => part.hourlyRate)], ([rate, own]) =>
      atRate(sumOf(own, paid), rate),
    ),
  };
}

type Entry = Pick<Row<'rosterHours'>, 'period' | 'carriedFrom' | 'kind' | 'hours'>;

/** The period for which the hours were entered. */
export const ownPeriod = ({ period, carriedFrom }: Entry): Period => carriedFrom ?? period;

/** A line takes its oldest absences first. Gives those from the `skipped` hours on, up to `wanted` hours. */
export function absencesAmong<Each extends Entry>(
  entries: readonly Each[],
  skipped: number,
  wanted: number,
): Each[] {
  const absences = entries.filter((entry) => entry.kind === 'absent');
  const oldestFirst = sortedBy(absences, (entry) => [ownPeriod(entry)]);
  return overlapsOf(oldestFirst, (entry) => entry.hours, skipped, wanted).map(([entry, taken]) => ({
    ...entry,
    hours: taken,
  }));
}
