import { insertRow } from '#db/rows';
import { type Day, longDay } from '#values/day';
import { formatHundredths, type Hours, hours, hoursType, minus } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { takeStep } from '../../access/approval.ts';
import { recordType, saveRecord } from '../../records/saving.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { periodHolding } from '../calendar/pay-periods.ts';
import type { PositionKey } from '../positions/position.ts';
import { CERTIFICATION, checkDay, checkDayTotal, checkNotCounted } from './rules.ts';
import {
  daysOf,
  findSheet,
  loadStudentPeriod,
  requireReachable,
  sheetRecord,
  type StudentPeriod,
  totalsOf,
  updateSheet,
} from './timesheet.ts';

const NONE = hours(0);

const dayRecord = (position: PositionKey): ReturnType<typeof recordType<'timesheetDays'>> =>
  recordType('timesheetDays', {
    key: ['positionId', 'day'],
    name: ({ periodEnd }) => sheetRecord(position, periodEnd),
    label: (row, stored) => (stored ? row.day : `${row.day}: hours ${formatHundredths(row.hours)}`),
    columns: { hours: hoursType, certifiedHours: hoursType },
  });

/** A change makes the sheet a draft, which must be submitted and certified again. Until then its certified hours stand. */
export async function storeDay(change: Change, key: PositionKey, day: Day, worked: Hours): Promise<Outcome> {
  const position = await requireReachable(change, key);
  const period = (await periodHolding(change, day)) ?? refuse(`No pay period holds ${longDay(day)}`, 'hours');
  const sheetKey = { positionId: position.id, periodEnd: period.periodEnd };
  const [sheet, days] = [await findSheet(change, sheetKey), await daysOf(change, sheetKey)];
  const stored = days.find((each) => each.day === day);
  if (stored?.hours === worked) return 'unchanged';
  // Hours can always be taken back, also from a day that has since left the work period.
  if (worked > 0 || !stored) checkDay(change, position, day);
  if (worked > 0) {
    await checkDayTotal(change, position, day, worked);
    await checkNotCounted(change, position, period);
  }

  const row = { ...sheetKey, day, hours: worked, certifiedHours: stored?.certifiedHours ?? NONE };
  const after = [...days.filter((each) => each !== stored), row];
  const isAsCertified = sheet?.certifiedBy && after.every((each) => each.hours === each.certifiedHours);
  // A returned sheet keeps its state, and so its reason, while it is put right.
  const open = sheet?.state === 'returned' ? 'returned' : 'draft';
  const values = { ...totalsOf(after), state: isAsCertified ? 'certified' : open } as const;
  if (sheet) await updateSheet(change, sheetKey, values);
  else await insertRow(change.db, 'timesheets', { ...sheetKey, ...values, sentHours: NONE });
  return saveRecord(change, dayRecord(position), { stored, row });
}

/** Hands the supervisors each of the period's sheets that the actor may reach. Gives their number. */
export async function submitTimesheets(change: Change, studentId: string, periodEnd: Day): Promise<number> {
  const { jobs } = await loadStudentPeriod(change, studentId, periodEnd);
  // A submitter who has since become the supervisor cannot certify, so someone else may submit a sheet again.
  const open = jobs.flatMap(({ position, sheet }) => {
    const isMine = sheet?.state === 'submitted' && sheet.submittedBy === change.actor.userId;
    return sheet && sheet.state !== 'certified' && !isMine ? { position, sheet } : [];
  });
  if (open.length === 0) refuse('There is nothing to submit. Type the hours, or 0 for none, and press ENTER');
  for (const { position, sheet } of open) {
    if (change.actor.employeeId === position.supervisorId)
      refuse('You will certify these hours, so the student or a colleague must submit them');
    const detail = `${formatHundredths(sheet.hours)} hours`;
    await takeStep(change, CERTIFICATION, 'submit', { record: sheetRecord(position, periodEnd), detail });
    await updateSheet(change, sheet, { state: 'submitted', submittedBy: change.actor.userId, reason: null });
  }
  return open.length;
}

/** Hours that were worked must be paid, so running out of money only warns. */
export function moneyWarnings({ jobs }: StudentPeriod): string[] {
  return jobs.flatMap(({ position, sheet, hoursLeft }) => {
    const beyond = sheet ? minus(minus(sheet.hours, sheet.certifiedHours), hoursLeft) : NONE;
    return beyond > 0
      ? `position ${position.position} has no money for ${formatHundredths(beyond)} of these hours`
      : [];
  });
}
