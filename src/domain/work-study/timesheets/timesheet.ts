import { findRow, findRows, type Row, updateRows } from '#db/rows';
import { addDays, type Day, daysBetween, earlier, later } from '#values/day';
import { type Cents, type Hours, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireStudent, studentName } from '../../records/students.ts';
import type { Change, Context } from '../../site/context.ts';
import { type PayPeriod, requirePayPeriod } from '../calendar/pay-periods.ts';
import { hoursLeftOf } from '../earnings/balances.ts';
import { loadPositions, type Position, type PositionKey, successorsOf } from '../positions/position.ts';
import { departmentsFor } from './access.ts';

export type Timesheet = Row<'timesheets'>;
export type TimesheetDay = Row<'timesheetDays'>;
export type SheetKey = Pick<Timesheet, 'positionId' | 'periodEnd'>;

/** As the audit trail names it. */
export const sheetRecord = ({ year, studentId, position }: PositionKey, periodEnd: Day): string =>
  `timesheet ${year} ${studentId} ${position} ${periodEnd}`;

export function findSheet(
  { db }: Context,
  { positionId, periodEnd }: SheetKey,
): Promise<Timesheet | undefined> {
  return findRow(db, 'timesheets', { positionId, periodEnd });
}

export function daysOf({ db }: Context, { positionId, periodEnd }: SheetKey): Promise<TimesheetDay[]> {
  return findRows(db, 'timesheetDays', { positionId, periodEnd }, 'day');
}

export function updateSheet(
  { db }: Change,
  { positionId, periodEnd }: SheetKey,
  values: Partial<Timesheet>,
): Promise<void> {
  return updateRows(db, 'timesheets', { positionId, periodEnd }, values);
}

export const totalsOf = (days: readonly TimesheetDay[]): Pick<Timesheet, 'hours' | 'certifiedHours'> => ({
  hours: sumOf(days, (day) => day.hours),
  certifiedHours: sumOf(days, (day) => day.certifiedHours),
});

/** A closed position still takes the days up to its closing, or to the last day that a raise has given it. */
export const lastDayOf = ({ workEnd, lastDay, closedOn }: Position): Day =>
  earlier(workEnd, lastDay ?? closedOn ?? workEnd);

function workDays(position: Position, { periodStart, periodEnd }: PayPeriod): Day[] {
  const first = later(periodStart, position.workStart);
  const length = Math.max(0, daysBetween(first, earlier(periodEnd, lastDayOf(position))) + 1);
  return Array.from({ length }, (_, index) => addDays(first, index));
}

/** Those of a student's positions whose timesheets the actor may reach. */
async function reachablePositions(context: Context, studentId: string): Promise<Position[]> {
  const positions = await loadPositions(context, {
    studentId,
    departments: await departmentsFor(context, studentId),
  });
  return positions.toSorted((first, second) => first.year - second.year || first.position - second.position);
}

export interface JobSheet {
  readonly position: Position;
  readonly left: Cents;
  readonly hoursLeft: Hours;
  /** Missing until a day is typed. */
  readonly sheet: Timesheet | undefined;
  /** The days of the period that the position can take, and any other that has hours. */
  readonly days: readonly { readonly day: Day; readonly stored: TimesheetDay | undefined }[];
}

export interface StudentPeriod {
  readonly studentId: string;
  readonly name: string;
  readonly period: PayPeriod;
  readonly jobs: readonly JobSheet[];
}

/** A student's pay period. After a raise within it, each position has its own days. */
export async function loadStudentPeriod(
  context: Context,
  studentId: string,
  periodEnd: Day,
): Promise<StudentPeriod> {
  const positions = await reachablePositions(context, studentId);
  const name = studentName(await requireStudent(context, studentId));
  const period = await requirePayPeriod(context, periodEnd);
  const wanted = { positionId: positions.map(({ id }) => id), periodEnd };
  const sheets = await findRows(context.db, 'timesheets', wanted);
  const typed = await findRows(context.db, 'timesheetDays', wanted);
  const jobs = positions.map((position) => {
    const stored = new Map(
      typed.filter((row) => row.positionId === position.id).map((row) => [row.day, row]),
    );
    const days = [...new Set([...workDays(position, period), ...stored.keys()])].sort();
    // The money that is left went to the last position that a raise opened, so hours before the raise are paid from
    // there too.
    const { left, closedOn } = successorsOf(position, positions).at(-1) ?? position;
    return {
      position,
      left,
      hoursLeft: hoursLeftOf({ ...position, left, closedOn }),
      sheet: sheets.find((sheet) => sheet.positionId === position.id),
      days: days.map((day) => ({ day, stored: stored.get(day) })),
    };
  });
  return { studentId, name, period, jobs: jobs.filter(({ days }) => days.length > 0) };
}

export async function requireReachable(
  context: Context,
  { year, studentId, position }: PositionKey,
): Promise<Position> {
  const positions = await reachablePositions(context, studentId);
  return (
    positions.find((each) => each.year === year && each.position === position) ??
    refuse(`Position ${position} of AYR ${year} is not one of yours`)
  );
}
