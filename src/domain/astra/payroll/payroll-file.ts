import { csvText } from '#formats/csv';
import type { Day } from '#values/day';
import { type Cents, formatHundredths, sumOf } from '#values/hundredths';
import type { Change } from '../../site/context.ts';
import { sendFile } from '../../site/outbox.ts';
import type { CalendarPeriod } from '../distribution/period-states.ts';
import type { RosterKey } from '../rosters/entries.ts';
import type { RosterLine } from '../rosters/lines.ts';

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
  const rows = lines.map((line) => [
    ...[line.period, checkDate, line.payClass, line.qual, line.employeeId, line.name, line.glCode],
    ...Object.values(AMOUNTS).map((field) => formatHundredths(line[field])),
  ]);
  return csvText([HEADER, ...rows]);
}

export async function sendPayrollFile(
  change: Change,
  { period, checkDate }: CalendarPeriod,
  rosters: readonly PaidRoster[],
): Promise<PayrollFile> {
  const lines = rosters.flatMap(({ lines: own, ...key }) => own.map((line) => ({ ...key, ...line })));
  const name = `astra-payroll-${period}.csv`;
  const outboxFileId = await sendFile(change, {
    name,
    kind: 'ASTRA payroll',
    content: payrollFileText(checkDate, lines),
  });
  const totals = { lines: lines.length, gross: sumOf(lines, (line) => line.gross) };
  await change.db
    .insertInto('payrollFiles')
    .values({ period, outboxFileId, checkDate, rosters: rosters.length, ...totals })
    .execute();
  return { name, ...totals };
}
