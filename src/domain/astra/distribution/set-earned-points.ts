import { deleteRows, findRows, insertRow, updateRows } from '#db/rows';
import { formatHundredths as show, least, minus, notBelowZero, plus, sumOf } from '#values/hundredths';
import type { Change } from '../../site/context.ts';
import { loadCalendar, periodIn } from './period-states.ts';
import { type Portion, schedulePortion } from './shares.ts';

/**
 * Makes `portion.points` what the portion earns, even if closed periods hold more. What nobody has signed for is
 * taken off its roster. What has been signed for or paid stays, and is marked as unearned.
 */
export async function setEarnedPoints(change: Change, portion: Portion, cause: string): Promise<void> {
  const { db, now } = change;
  const { id: portionId, points: earned } = portion;
  const calendar = await loadCalendar(change);
  const shares = await findRows(db, 'shares', { portionId }, 'period');
  const signed = shares.filter((share) => share.released || share.rosterLineId !== null);
  const committed = sumOf(signed, (share) => share.points);

  let room = notBelowZero(minus(earned, committed));
  for (const { period, points: held } of shares.filter((share) => !signed.includes(share))) {
    if (periodIn(calendar, period).open) continue;
    const points = least(held, room);
    room = minus(room, points);
    if (points === held) continue;
    if (points === 0) await deleteRows(db, 'shares', { portionId, period });
    else await updateRows(db, 'shares', { portionId, period }, { points });
    const reason = `It held ${show(held)}, but the work earns only ${show(earned)} in all.`;
    await insertRow(db, 'shareHistory', { portionId, period, day: now.day, cause, points, reason });
  }
  const unearned = notBelowZero(minus(committed, earned));
  const points = plus(earned, unearned);
  await updateRows(db, 'portions', { id: portionId }, { points, unearned, movedByHand: 0 });
  await schedulePortion(change, { ...portion, points }, calendar, cause);
}
