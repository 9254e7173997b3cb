import { insertRows } from '#db/statements';
import { csvText } from '#formats/csv';
import { atRate, formatHundredths, minus } from '#values/hundredths';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change } from '../../site/context.ts';
import { nextName, sendFile } from '../../site/outbox.ts';
import { sheetRecord } from './timesheet.ts';

const HEADER = [
  ...[
    'employee_number',
    'year',
    'student_id',
    'position',
    'last_name',
    'first_name',
    'department',
    'gl_account',
  ],
  ...['period_start', 'period_end', 'hourly_rate', 'hours', 'amount', 'period_hours', 'period_amount'],
  ...['certified_by', 'certified_date'],
];

/**
 * Sends payroll what is certified less what it was sent before. Null when that is nothing.
 * The file and the record of it commit together. Hours wait until payroll has their position.
 */
export async function transferHours(change: Change): Promise<{ name: string; timesheets: number } | null> {
  const { db, actor, now } = change;
  requireRole(actor, AID_OFFICERS);
  const waiting = await db
    .selectFrom('timesheets as sheet')
    .innerJoin('workStudyPayPeriods as period', 'period.periodEnd', 'sheet.periodEnd')
    .innerJoin('workStudyPositions as held', 'held.id', 'positionId')
    .innerJoin('students', 'students.studentId', 'held.studentId')
    .innerJoin('studentEmployees', 'studentEmployees.studentId', 'held.studentId')
    .selectAll('sheet')
    .select(['employeeNumber', 'year', 'held.studentId', 'position', 'lastName', 'firstName'])
    .select(['department', 'glAccount', 'hourlyRate', 'periodStart'])
    .whereRef('certifiedHours', '<>', 'sentHours')
    .where('sentOn', 'is not', null)
    .orderBy('positionId')
    .orderBy('sheet.periodEnd')
    .execute();
  if (waiting.length === 0) return null;

  const { name } = await nextName(change, 'cws-hours-', (number) => `${now.day}-${number}.csv`);
  const lines = waiting.map((sheet) => {
    const { hourlyRate, certifiedHours, sentHours } = sheet;
    const earned = atRate(certifiedHours, hourlyRate);
    // The amount is a difference of rounded totals, so that a period's lines add up to its pay.
    const due = [minus(certifiedHours, sentHours), minus(earned, atRate(sentHours, hourlyRate))];
    return [
      ...[sheet.employeeNumber, sheet.year, sheet.studentId, sheet.position, sheet.lastName, sheet.firstName],
      ...[sheet.department, sheet.glAccount, sheet.periodStart, sheet.periodEnd],
      ...[hourlyRate, ...due, certifiedHours, earned].map(formatHundredths),
      ...[sheet.certifiedBy, sheet.certifiedOn],
    ].map(String);
  });
  const outboxFileId = await sendFile(change, {
    name,
    kind: 'Work-study hours',
    content: csvText([HEADER, ...lines]),
  });

  const sent = waiting.map((sheet) => {
    const hours = minus(sheet.certifiedHours, sheet.sentHours);
    change.audit('send', sheetRecord(sheet, sheet.periodEnd), `${formatHundredths(hours)} hours in ${name}`);
    return { positionId: sheet.positionId, periodEnd: sheet.periodEnd, outboxFileId, hours };
  });
  await insertRows(db, 'hoursSent', sent);
  await db
    .updateTable('timesheets')
    .set(({ ref }) => ({ sentHours: ref('certifiedHours') }))
    .whereRef('certifiedHours', '<>', 'sentHours')
    .where(({ exists, selectFrom }) =>
      exists(
        selectFrom('hoursSent')
          .select('outboxFileId')
          .whereRef('hoursSent.positionId', '=', 'timesheets.positionId')
          .whereRef('hoursSent.periodEnd', '=', 'timesheets.periodEnd')
          .where('outboxFileId', '=', outboxFileId),
      ),
    )
    .execute();
  return { name, timesheets: waiting.length };
}
