import { findRow, findRows } from '#db/rows';
import { addDays, type Day, longDay } from '#values/day';
import { type Cents, formatHundredths, type Hours, hours, minus } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { saveRecord } from '../../records/saving.ts';
import type { Change, Context } from '../../site/context.ts';
import { requireEarningsPeriod } from '../earnings/period-rules.ts';
import { postHours } from '../earnings/post-earnings.ts';
import { postingsOf, withoutReversals } from '../earnings/postings.ts';
import { requireOwnDepartment } from '../setup/departments.ts';
import { moveDays } from '../timesheets/move-days.ts';
import { loadPositions, type Position, type PositionKey, requirePosition } from './position.ts';
import { checkEligibility, closingAllocation } from './rules.ts';
import { POSITION } from './store-position.ts';
import { checkMinimumWage } from './warnings.ts';

export interface Raise {
  /** The first day at the new rate. */
  readonly from: Day;
  readonly hourlyRate: Cents;
  /** Of a total typed for the pay period that holds `from`, the hours worked from that day on. */
  readonly hoursSince: Hours | null;
}

interface Division {
  readonly periodEnd: Day;
  readonly kept: Hours;
  readonly moved: Hours;
}

/** How the totals typed on FAO.U.CWTE divide. Timesheets divide by their days. */
async function divideTotals(
  context: Context,
  old: Position,
  { from, hoursSince }: Raise,
): Promise<Division[]> {
  const sheets = await findRows(context.db, 'timesheets', { positionId: old.id });
  const since = withoutReversals(await postingsOf(context, old.id)).filter(
    ({ periodEnd, amount }) => periodEnd >= from && amount > 0,
  );
  const paid = since.findLast(({ source }) => source === 'payroll');
  if (paid) refuse(`Payroll has paid through ${longDay(paid.periodEnd)}. Date the raise after that`, 'from');

  const divisions: Division[] = [];
  let isDivided = false;
  for (const { periodEnd, hours: typed } of since) {
    if (typed === null || sheets.some((sheet) => sheet.periodEnd === periodEnd && sheet.certifiedBy))
      continue;
    if ((await requireEarningsPeriod(context, old, periodEnd)).periodStart >= from) {
      divisions.push({ periodEnd, kept: hours(0), moved: typed });
      continue;
    }
    const total = `${formatHundredths(typed)} hours are typed for ${longDay(periodEnd)}`;
    if (isDivided) refuse(`${total} and for an earlier date. Correct one first`, 'from');
    if (hoursSince === null) refuse(`${total}. Enter how many are at the new rate`, 'hoursSince');
    if (hoursSince > typed) refuse(`Only ${total}`, 'hoursSince');
    divisions.push({ periodEnd, kept: minus(typed, hoursSince), moved: hoursSince });
    isDivided = true;
  }
  if (hoursSince && !isDivided)
    refuse('No total is typed for that pay period. Leave the hours blank', 'hoursSince');
  return divisions.filter(({ moved }) => moved > 0);
}

export function requireRaisable(position: Position | undefined): Position {
  if (!position) refuse('Show a stored position of your department first. PF7 and PF8 turn the lines');
  if (position.raisedTo) refuse(`This position ended with a raise. Position ${position.raisedTo} follows it`);
  if (position.closedOn) refuse('This position is closed');
  return position;
}

/** Ends a position on the day before the raise, and opens the next with its opening and the rest of its money. */
export async function giveRaise(
  change: Change,
  key: PositionKey,
  raise: Raise,
): Promise<Record<'before' | 'after', Position>> {
  const { db, actor, now } = change;
  const { from, hourlyRate } = raise;
  const old = await requirePosition(change, key);
  const { year, studentId, workStart, workEnd } = old;
  requireOwnDepartment(actor, old.department);
  requireRaisable(old);
  if (from <= workStart || from > workEnd)
    refuse(`Enter a day from ${longDay(addDays(workStart, 1))} to ${longDay(workEnd)}`, 'from');
  if (hourlyRate <= old.hourlyRate)
    refuse(`Enter a rate above ${formatHundredths(old.hourlyRate)}`, 'hourlyRate');
  await checkEligibility(change, { ...old, hourlyRate }, undefined);
  checkMinimumWage(change, hourlyRate, { workStart: from, workEnd });
  const divisions = await divideTotals(change, old, raise);

  const stored = await findRow(db, 'workStudyPositions', { id: old.id });
  if (!stored) throw new Error(`Position ${old.id} has gone`);
  const position =
    Math.max(...(await loadPositions(change, { year, studentId })).map((each) => each.position)) + 1;
  const [allocation, lastDay] = [closingAllocation(old.paid), addDays(from, -1)];
  const stamp = { unsent: old.toPayroll, updatedOn: now.day, updatedBy: actor.userId };
  await saveRecord(change, POSITION, {
    stored,
    row: { ...stored, ...stamp, allocation, lastDay, closedOn: lastDay, raisedTo: position },
  });
  const { package: pack, department, jobCode, glAccount, supervisorId, phone, toPayroll } = old;
  const row = {
    ...{
      year,
      studentId,
      position,
      package: pack,
      department,
      jobCode,
      glAccount,
      supervisorId,
      phone,
      toPayroll,
    },
    ...{ hourlyRate, allocation: minus(old.allocation, allocation), hiredOn: from },
    ...{ verifiedOn: now.day, enteredOn: now.day, enteredBy: actor.userId, ...stamp },
  };
  await saveRecord(change, POSITION, { stored: undefined, row });

  // Each posting moves money between the two, so both are loaded anew for the next.
  const [before, after] = [
    (): Promise<Position> => requirePosition(change, key),
    (): Promise<Position> => requirePosition(change, row),
  ];
  await moveDays(change, await before(), await after(), from);
  for (const { periodEnd, kept, moved } of divisions) {
    await postHours(change, await before(), periodEnd, kept);
    await postHours(change, await after(), periodEnd, moved);
  }
  return { before: await before(), after: await after() };
}
