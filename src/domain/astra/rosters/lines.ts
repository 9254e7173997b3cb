import { createHash } from 'node:crypto';
import {
  type Cents,
  cents,
  divideHalfUp,
  type Hours,
  hours,
  least,
  minus,
  type Points,
  sumOf,
} from '#values/hundredths';

export const HOURS_A_POINT = 4;

/** One employee and GL code on a roster. A pay-out from the bank has a line of its own for each banked rate. */
export interface RosterLine {
  readonly employeeId: string;
  readonly name: string;
  readonly glCode: string;
  readonly points: Points;
  readonly hours: Hours;
  /** Never more than `hours`; the rest of an absence is in `carriedHours`. */
  readonly absentHours: Hours;
  readonly carriedHours: Hours;
  readonly substituteHours: Hours;
  readonly hourlyRate: Cents;
  /** Of a pay-out, the hourly rate at which its points were banked. Zero for work. */
  readonly bankRate: Cents;
  readonly gross: Cents;
}

export interface LineKey extends Pick<RosterLine, 'employeeId' | 'glCode'> {
  /** Hours have none: they are always on the line for work. */
  readonly bankRate?: Cents;
}

export const lineId = ({ employeeId, glCode, bankRate }: LineKey): string =>
  `${employeeId} ${glCode} ${bankRate ?? 0}`;

export const isOnLine = (entry: LineKey, line: LineKey): boolean => lineId(entry) === lineId(line);

export const isPayOut = ({ bankRate }: Pick<RosterLine, 'bankRate'>): boolean => bankRate > 0;

export type Worked = Omit<RosterLine, 'hours' | 'carriedHours' | 'gross'>;

/** Rounds once, on the line's whole hours. */
export function priceLine(worked: Worked): RosterLine {
  const scheduled = hours(worked.points * HOURS_A_POINT);
  const absentHours = least(worked.absentHours, scheduled);
  const paidHours = scheduled - absentHours + worked.substituteHours;
  return {
    ...worked,
    hours: scheduled,
    absentHours,
    carriedHours: minus(worked.absentHours, absentHours),
    gross: cents(divideHalfUp(paidHours * worked.hourlyRate, 100)),
  };
}

export interface RosterTotals extends Pick<
  RosterLine,
  'points' | 'hours' | 'absentHours' | 'substituteHours' | 'gross'
> {
  readonly employees: number;
}

export function totalsOf(lines: readonly RosterLine[]): RosterTotals {
  return {
    employees: new Set(lines.map((line) => line.employeeId)).size,
    points: sumOf(lines, (line) => line.points),
    hours: sumOf(lines, (line) => line.hours),
    absentHours: sumOf(lines, (line) => line.absentHours),
    substituteHours: sumOf(lines, (line) => line.substituteHours),
    gross: sumOf(lines, (line) => line.gross),
  };
}

/** Changes with any figure that a signer answers for, and not with the spelling of a name. */
export function fingerprintOf(lines: readonly RosterLine[]): string {
  const figures = lines.map((line) =>
    [
      line.employeeId,
      line.glCode,
      line.points,
      line.absentHours,
      line.carriedHours,
      line.substituteHours,
      line.hourlyRate,
    ].join(),
  );
  return createHash('sha256').update(figures.sort().join('\n')).digest('base64url');
}
