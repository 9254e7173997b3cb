import { type Day, formatDay } from '#values/day';
import {
  type Cents,
  cents,
  divideHalfUp,
  formatHundredths,
  type Hours,
  minus,
  plus,
  sumOf,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { AID_OFFICERS } from '../../students/types.ts';
import { requireOwnDepartment } from '../access.ts';
import { type Position, type PositionKey, positionRecord, requirePosition } from '../positions/position.ts';
import { payPeriodDays } from '../settings.ts';
import { type Earnings, rowsFor } from './fill.ts';
import { foreseeRunningOut } from './pace.ts';
import { type Posting, postingsOf, standing } from './postings.ts';
import { paidOf } from './split.ts';
import { recordWeeklyHours } from './weekly-hours.ts';

const HUNDREDTHS_A_DAY = 24_00;

const written = (day: Day): string => formatDay(day, 'MM/DD/YYYY');

async function post(
  change: Change,
  position: Position,
  periods: readonly Posting[],
  earnings: Earnings,
): Promise<Outcome> {
  const { db, actor, now } = change;
  const { periodEnd, source, hours, amount } = earnings;
  const old = periods.find((posting) => posting.periodEnd === periodEnd);
  if (old?.source === source && old.amount === amount && old.hours === hours) return 'unchanged';

  const rows = rowsFor(position, periods, earnings);
  const stamp = { positionId: position.id, postedOn: now.day, postedBy: actor.userId };
  await db
    .insertInto('workStudyPostings')
    .values(rows.map((row) => ({ ...row, ...stamp })))
    .execute();
  const total = (part: 'federal' | 'departmentShare' | 'overage'): Cents =>
    plus(
      position[part],
      sumOf(rows, (row) => row[part]),
    );
  const totals = {
    federal: total('federal'),
    departmentShare: total('departmentShare'),
    overage: total('overage'),
  };
  await db.updateTable('workStudyPositions').set(totals).where('id', '=', position.id).execute();
  await foreseeRunningOut(change, { ...position, left: minus(position.allocation, paidOf(totals)) });
  await recordWeeklyHours(change, position.studentId, periodEnd);

  const was = old ? `${formatHundredths(old.amount)} -> ` : '';
  change.audit(
    'post',
    positionRecord(position),
    `${periodEnd} from ${source}: ${was}${formatHundredths(amount)}`,
  );
  return old ? 'changed' : 'added';
}

function checkWorkPeriod({ workStart, workEnd }: Position, periodEnd: Day): void {
  if (periodEnd >= workStart && periodEnd <= workEnd) return;
  const period = `${written(workStart)} to ${written(workEnd)}`;
  refuse(`${written(periodEnd)} is outside the work period, ${period}`, 'periodEnd');
}

export type PayrollEarnings = PositionKey &
  Pick<Posting, 'periodEnd' | 'amount'> & { readonly hours?: Hours | null };

/** Payroll's amount for a pay period. It replaces typed hours, and payroll's own earlier amount. */
export async function storeEarnings(change: Change, given: PayrollEarnings): Promise<Outcome> {
  requireRole(change.actor, AID_OFFICERS);
  const { periodEnd, amount } = given;
  const position = await requirePosition(change, given);
  checkWorkPeriod(position, periodEnd);
  const periods = standing(await postingsOf(change, position.id));
  const same = periods.find((posting) => posting.periodEnd === periodEnd && posting.amount === amount);
  const hours = given.hours === undefined ? (same?.hours ?? null) : given.hours;
  return post(change, position, periods, { periodEnd, source: 'payroll', hours, amount });
}

/** A department's hours for a pay period, at the position's rate. They count until payroll's amount comes. */
export async function storeHours(
  change: Change,
  key: PositionKey,
  periodEnd: Day,
  hours: Hours,
): Promise<Outcome> {
  const position = await requirePosition(change, key);
  requireOwnDepartment(change.actor, position.department);
  checkWorkPeriod(position, periodEnd);
  const days = change.setting(payPeriodDays);
  if (hours > days * HUNDREDTHS_A_DAY)
    refuse(`A pay period of ${days} days does not have that many hours`, 'hours');

  const periods = standing(await postingsOf(change, position.id));
  const old = periods.find((posting) => posting.periodEnd === periodEnd);
  if (old?.source === 'payroll') {
    refuse(
      `Payroll has paid ${formatHundredths(old.amount)} for this period. Ask payroll to correct it`,
      'hours',
    );
  }
  if (position.closedOn && !old)
    refuse('This position is closed. Raise its allocation on FAO.U.CWJA first', 'hours');
  const amount = cents(divideHalfUp(hours * position.hourlyRate, 100));
  return post(change, position, periods, { periodEnd, source: 'hours', hours, amount });
}
