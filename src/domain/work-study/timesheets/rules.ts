// What must hold of a day's hours when they are typed, and again when they are certified.
import { findRows } from '#db/rows';
import { type Day, longDay } from '#values/day';
import { formatHundredths, type Hours, hours, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Approval } from '../../access/approval.ts';
import { SIS_USERS } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import type { PayPeriod } from '../calendar/pay-periods.ts';
import { HOURS_A_DAY } from '../earnings/period-rules.ts';
import { postingsOf, withoutReversals } from '../earnings/postings.ts';
import type { Position } from '../positions/position.ts';
import { TIMESHEET_USERS } from './access.ts';
import { lastDayOf } from './timesheet.ts';

export const CERTIFICATION: Approval = {
  submitters: TIMESHEET_USERS,
  approvers: SIS_USERS,
  actions: { approve: 'certify', reject: 'return' },
};

export function checkDay({ now }: Context, position: Position, day: Day): void {
  if (day > now.day) refuse(`${longDay(day)} is in the future. Enter hours once they are worked`, 'hours');
  const [first, last] = [position.workStart, lastDayOf(position)];
  if (day < first || day > last)
    refuse(`${longDay(day)} is outside the work period, ${longDay(first)} to ${longDay(last)}`, 'hours');
}

/** Another job's certified hours count until their correction is certified too, or both could be paid. */
export async function checkDayTotal(
  { db }: Context,
  position: Position,
  day: Day,
  worked: Hours,
): Promise<void> {
  const others = await db
    .selectFrom('workStudyPositions')
    .innerJoin('timesheetDays', 'positionId', 'id')
    .select(['hours', 'certifiedHours'])
    .where('studentId', '=', position.studentId)
    .where('id', '<>', position.id)
    .where('day', '=', day)
    .execute();
  const total = hours(worked + sumOf(others, (other) => hours(Math.max(other.hours, other.certifiedHours))));
  if (total > HOURS_A_DAY)
    refuse(
      `That makes ${formatHundredths(total)} hours on ${longDay(day)} in all jobs. A day has 24`,
      'hours',
    );
}

/** Refuses a period whose work would be paid or counted twice if a timesheet were certified for it. */
export async function checkNotCounted(
  context: Context,
  position: Position,
  { periodStart, periodEnd }: PayPeriod,
): Promise<void> {
  const posted = withoutReversals(await postingsOf(context, position.id)).filter(
    (posting) => posting.amount > 0 && posting.periodEnd >= periodStart && posting.periodEnd <= periodEnd,
  );
  const stray = posted.find((posting) => posting.periodEnd !== periodEnd);
  if (stray)
    refuse(
      `This period already has earnings dated ${longDay(stray.periodEnd)}. Have them set to 0 first`,
      'hours',
    );
  const paid = posted.find(({ source }) => source === 'payroll');
  if (!paid) return;
  const sent = await findRows(context.db, 'hoursSent', { positionId: position.id, periodEnd });
  if (sent.length === 0)
    refuse(
      `Payroll has paid ${formatHundredths(paid.amount)} for this period with no timesheet. Ask payroll`,
      'hours',
    );
}
