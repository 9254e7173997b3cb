import type { Day } from '#values/day';
import { type Cents, formatHundredths, formatMoney, minus, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { text } from '#values/value-type';
import { requirePerson } from '../../access/actor.ts';
import { takeStep } from '../../access/approval.ts';
import type { Change } from '../../site/context.ts';
import { requirePayPeriod } from '../calendar/pay-periods.ts';
import { hoursWarnings } from '../earnings/hours-worked.ts';
import { postHours } from '../earnings/post-earnings.ts';
import { loadPositions, type Position, type PositionKey, requirePosition } from '../positions/position.ts';
import { requireOwnDepartment } from '../setup/departments.ts';
import { ownStudentId } from './access.ts';
import { CERTIFICATION, checkDay, checkNotCounted } from './rules.ts';
import { daysOf, findSheet, sheetRecord, type Timesheet, updateSheet } from './timesheet.ts';

export const reasonType = text(60);

type SubmittedSheet = PositionKey & { readonly periodEnd: Day };

/** Checks who answers, and audits the answer. */
async function answer(
  change: Change,
  key: SubmittedSheet,
  step: 'approve' | 'reject',
  detailOf: (sheet: Timesheet) => string,
): Promise<{ position: Position; sheet: Timesheet }> {
  const { actor } = change;
  requirePerson(actor, CERTIFICATION.approvers);
  const position = await requirePosition(change, key);
  requireOwnDepartment(actor, position.department);
  if ((await ownStudentId(change)) === position.studentId)
    refuse('These are your own hours, so someone else must answer for them');
  if (actor.employeeId !== position.supervisorId) {
    refuse(
      actor.employeeId
        ? `Only the supervisor, ${position.supervisor}, answers this timesheet`
        : 'Only the supervisor answers this, and your user has no employee id',
    );
  }
  const sheet = await findSheet(change, { positionId: position.id, periodEnd: key.periodEnd });
  if (sheet?.state !== 'submitted') refuse('This timesheet is not waiting for its supervisor');
  await takeStep(change, CERTIFICATION, step, {
    record: sheetRecord(position, key.periodEnd),
    detail: detailOf(sheet),
    submittedBy: sheet.submittedBy,
    ownRefusal: 'You submitted this. Have the student or a colleague submit it again',
  });
  return { position, sheet };
}

function describeHours({ certifiedBy, certifiedHours, hours }: Timesheet): string {
  return `${certifiedBy ? `${formatHundredths(certifiedHours)} -> ` : ''}${formatHundredths(hours)} hours`;
}

/** The hours count toward Paid to date at once, and go to payroll with the next transfer. Gives what to warn of. */
export async function certifyTimesheet(change: Change, key: SubmittedSheet): Promise<string[]> {
  const { db, actor, now } = change;
  const { position, sheet } = await answer(change, key, 'approve', describeHours);
  // The position's dates, or what payroll has paid, may have changed since the hours were typed.
  const added = (await daysOf(change, sheet)).filter((day) => day.hours > day.certifiedHours);
  for (const { day } of added) checkDay(change, position, day);
  if (added.length > 0)
    await checkNotCounted(change, position, await requirePayPeriod(change, sheet.periodEnd));

  await db
    .updateTable('timesheetDays')
    .set(({ ref }) => ({ certifiedHours: ref('hours') }))
    .where('positionId', '=', position.id)
    .where('periodEnd', '=', sheet.periodEnd)
    .execute();
  const certificate = { certifiedHours: sheet.hours, certifiedBy: actor.userId, certifiedOn: now.day };
  await updateSheet(change, sheet, { state: 'certified', ...certificate });
  // Hours before a raise can leave the position after it short.
  const { year, studentId } = position;
  const overageSoFar = async (): Promise<Cents> =>
    sumOf(await loadPositions(change, { year, studentId }), (each) => each.overage);
  const before = await overageSoFar();
  await postHours(change, position, sheet.periodEnd, sheet.hours);
  const overage = minus(await overageSoFar(), before);
  const charged = overage > 0 ? [`${formatMoney(overage)} of ${position.name} is overage`] : [];
  return [...charged, ...(await hoursWarnings(change, [position], sheet.periodEnd))];
}

export async function returnTimesheet(change: Change, key: SubmittedSheet, reason: string): Promise<void> {
  if (reason.trim() === '') refuse('Say why the timesheet is returned', 'reason');
  const { sheet } = await answer(change, key, 'reject', () => reason);
  await updateSheet(change, sheet, { state: 'returned', reason });
}
