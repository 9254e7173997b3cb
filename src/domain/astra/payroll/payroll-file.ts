import type { SelectQueryBuilder } from 'kysely';
import { insertRow, type Row } from '#db/rows';
import type { Tables } from '#db/tables';
import { csvText } from '#formats/csv';
import type { Day } from '#values/day';
import { sortedBy } from '#values/groups';
import { type Cents, formatHundredths, sumOf } from '#values/hundredths';
import { type Period, periodOf, PERIODS_A_YEAR } from '#values/term';
import { mapInTurns } from '#values/turns';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { sendFile, whyUnsent } from '../../site/outbox.ts';
import type { CalendarPeriod } from '../distribution/period-states.ts';
import { PAYROLL, requireEveryQual } from '../roles.ts';
import { atEachRate, type RosterKey, type RosterLine } from '../rosters/lines.ts';
import { linesOfRosters } from '../rosters/signed-lines.ts';

type PaidLine = RosterKey & RosterLine;

export function releasedRosters(
  { db }: Context,
  periods: readonly Period[],
): SelectQueryBuilder<Tables, 'rosters', object> {
  return db.selectFrom('rosters').where('rosters.period', 'in', periods).where('outcome', '=', 'released');
}

/** The lines of the periods' payroll files, in the files' order. The caller checks who may see them. */
export async function paidLines(context: Context, periods: readonly Period[]): Promise<PaidLine[]> {
  const lines = await linesOfRosters(releasedRosters(context, periods));
  return sortedBy(lines, ({ period, qual, payClass }) => [period, qual, payClass]).flatMap(atEachRate);
}

const AMOUNTS = {
  points: 'points',
  hours: 'hours',
  absent_hours: 'absentHours',
  substitute_hours: 'substituteHours',
  hourly_rate: 'hourlyRate',
  gross: 'gross',
} as const;
const HEADER = [
  'period',
  'check_date',
  'pay_class',
  'qual',
  'employee_id',
  'name',
  'gl_code',
  ...Object.keys(AMOUNTS),
];

export interface PaidRoster extends RosterKey {
  readonly lines: readonly RosterLine[];
}

export interface PayrollFile {
  readonly name: string;
  readonly lines: number;
  readonly gross: Cents;
}

export function payrollFileText(checkDate: Day, lines: readonly (RosterKey & RosterLine)[]): string {
  const rows = lines.map((line) => {
    const { payClass, qual } = line.adjustment ?? line;
    return [
      ...[line.period, checkDate, payClass, qual, line.employeeId, line.name, line.glCode],
      ...Object.values(AMOUNTS).map((field) => formatHundredths(line[field])),
    ];
  });
  return csvText([HEADER, ...rows]);
}

export async function sendPayrollFile(
  change: Change,
  { period, checkDate }: CalendarPeriod,
  rosters: readonly PaidRoster[],
): Promise<PayrollFile> {
  const lines = rosters.flatMap(({ lines: own, ...key }) =>
    own.flatMap(atEachRate).map((line) => ({ ...key, ...line })),
  );
  const name = `astra-payroll-${period}.csv`;
  const content = payrollFileText(checkDate, lines);
  const outboxFileId = await sendFile(change, { name, kind: 'ASTRA payroll', content });
  const totals = { lines: lines.length, gross: sumOf(lines, (line) => line.gross) };
  await insertRow(change.db, 'payrollFiles', {
    period,
    outboxFileId,
    checkDate,
    rosters: rosters.length,
    ...totals,
  });
  return { name, ...totals };
}

export interface ListedFile extends Omit<Row<'payrollFiles'>, 'outboxFileId'> {
  readonly name: string;
  readonly releasedOn: Day;
  /** Null once it has gone to the outbox. */
  readonly whyUnsent: string | null;
}

/** A period is released, and its file made, for the whole college at once. */
export function requirePayrollOffice({ actor }: Context): void {
  requireRole(actor, PAYROLL);
  requireEveryQual(actor);
}

/** The latest first. */
export async function payrollFilesOf(context: Context, year: number): Promise<ListedFile[]> {
  requirePayrollOffice(context);
  const files = await context.db
    .selectFrom('payrollFiles')
    .innerJoin('periodReleases', 'periodReleases.period', 'payrollFiles.period')
    .innerJoin('outboxFiles', 'outboxFiles.id', 'payrollFiles.outboxFileId')
    .select(['payrollFiles.period', 'name', 'releasedOn', 'checkDate', 'rosters', 'lines', 'gross'])
    .where('payrollFiles.period', '>=', periodOf(year, 1))
    .where('payrollFiles.period', '<=', periodOf(year, PERIODS_A_YEAR))
    .orderBy('payrollFiles.period', 'desc')
    .execute();
  return mapInTurns(files, async (file) => ({ ...file, whyUnsent: await whyUnsent(context, file.name) }));
}

export function linesOfFile(context: Context, period: Period): Promise<PaidLine[]> {
  requirePayrollOffice(context);
  return paidLines(context, [period]);
}
