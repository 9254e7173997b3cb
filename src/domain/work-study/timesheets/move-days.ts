import { insertRow } from '#db/rows';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { formatHundredths, hours } from '#values/hundredths';
import type { Change } from '../../site/context.ts';
import { postHours } from '../earnings/post-earnings.ts';
import { type Position, requirePosition } from '../positions/position.ts';
import { daysOf, findSheet, sheetRecord, totalsOf, updateSheet } from './timesheet.ts';

/**
 * Moves the days from `firstDay` on to the new position that a raise has opened. They keep their state, such as
 * submitted or certified. The next transfer takes back what payroll had of them at the old rate, and sends them at the
 * new.
 */
export async function moveDays(change: Change, from: Position, to: Position, firstDay: Day): Promise<void> {
  const { db } = change;
  const moving = await db
    .selectFrom('timesheetDays')
    .selectAll()
    .where('positionId', '=', from.id)
    .where('day', '>=', firstDay)
    .orderBy('day')
    .execute();
  for (const [periodEnd, days] of groupBy(moving, (day) => day.periodEnd)) {
    const sheet = await findSheet(change, { positionId: from.id, periodEnd });
    if (!sheet) throw new Error(`${sheetRecord(from, periodEnd)} has days and no sheet`);
    const moved = totalsOf(days);
    await insertRow(db, 'timesheets', { ...sheet, ...moved, positionId: to.id, sentHours: hours(0) });
    await db
      .updateTable('timesheetDays')
      .set({ positionId: to.id })
      .where('positionId', '=', from.id)
      .where('periodEnd', '=', periodEnd)
      .where('day', '>=', firstDay)
      .execute();
    const kept = totalsOf(await daysOf(change, sheet));
    await updateSheet(change, sheet, kept);
    change.audit(
      'change',
      sheetRecord(from, periodEnd),
      `${formatHundredths(moved.hours)} hours moved to position ${to.position}`,
    );
    if (moved.certifiedHours === 0) continue;
    await postHours(change, await requirePosition(change, from), periodEnd, kept.certifiedHours);
    await postHours(change, await requirePosition(change, to), periodEnd, moved.certifiedHours);
  }
}
