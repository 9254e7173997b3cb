import { type Points, points } from '#values/hundredths';
import type { Period } from '#values/term';
import type { Change, Context } from '../../site/context.ts';
import type { RosterClass } from '../records/types.ts';
import { type CalendarPeriod, loadCalendar, periodIn, shareState } from './period-states.ts';
import { distribute, type Share, type Work } from './schedule.ts';

export interface Portion extends Work {
  readonly id: number;
  readonly points: Points;
}

/** A portion's shares, parted into those that may still change and those that may not. */
export async function heldShares(
  { db }: Context,
  portionId: number,
  calendar: readonly CalendarPeriod[],
): Promise<Record<'open' | 'fixed', Map<Period, Points>>> {
  const held = await db.selectFrom('shares').selectAll().where('portionId', '=', portionId).execute();
  const open = new Map<Period, Points>();
  const fixed = new Map<Period, Points>();
  for (const share of held) {
    const state = shareState(share, periodIn(calendar, share.period));
    (state === 'open' ? open : fixed).set(share.period, share.points);
  }
  return { open, fixed };
}

/** Recomputes the portion's open periods. `cause` heads the new lines of each share's history. */
export async function schedulePortion(
  change: Change,
  portion: Portion,
  calendar: readonly CalendarPeriod[],
  cause: string,
): Promise<boolean> {
  const { open, fixed } = await heldShares(change, portion.id, calendar);
  return replaceOpenShares(
    change,
    portion.id,
    open,
    distribute(portion.points, portion, calendar, fixed),
    cause,
  );
}

/** Gives a new assignment that is paid by the point its distribution. */
export async function payWhole(
  change: Change,
  work: Work & { readonly assignmentId: number; readonly points: Points },
  pay: { readonly payClass: RosterClass; readonly glCode: string },
): Promise<void> {
  const { id } = await change.db
    .insertInto('portions')
    .values({ assignmentId: work.assignmentId, kind: 'pay', ...pay, points: work.points })
    .returning('id')
    .executeTakeFirstOrThrow();
  await schedulePortion(change, { ...work, id }, await loadCalendar(change), 'Assigned');
}

/** Puts `shares` in the place of `open`. Says whether that changed anything. */
export async function replaceOpenShares(
  { db, now }: Change,
  portionId: number,
  open: ReadonlyMap<Period, Points>,
  shares: readonly Share[],
  cause: string,
): Promise<boolean> {
  const kept = shares.filter((share) => share.points > 0);
  if (kept.length === open.size && kept.every((share) => open.get(share.period) === share.points))
    return false;

  if (open.size > 0) {
    await db
      .deleteFrom('shares')
      .where('portionId', '=', portionId)
      .where('period', 'in', [...open.keys()])
      .execute();
  }
  if (kept.length > 0) {
    await db
      .insertInto('shares')
      .values(kept.map(({ period, points }) => ({ portionId, period, points })))
      .execute();
  }
  const emptied = [...open.keys()]
    .filter((period) => !shares.some((share) => share.period === period))
    .map((period) => ({ period, points: points(0), reason: 'Nothing is due in this period any more.' }));
  await db
    .insertInto('shareHistory')
    .values([...shares, ...emptied].map((share) => ({ ...share, portionId, day: now.day, cause })))
    .execute();
  return true;
}

/**
 * Brings open periods in line with new dates: those of one class, or without `classId` those of the pay calendar.
 * Gives the number of distributions that changed.
 */
export async function rescheduleOpenPeriods(change: Change, classId?: number): Promise<number> {
  const calendar = await loadCalendar(change);
  const firstOpen = calendar.find((period) => period.open);
  if (!firstOpen) return 0;
  const openShares = change.db
    .selectFrom('shares')
    .select('portionId')
    .where('period', '>=', firstOpen.period);
  const portions = await change.db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['portions.id', 'portions.points', 'assignmentId', 'assignments.term', 'startDate', 'endDate'])
    .where('movedByHand', '=', 0)
    .where(({ and, eb, exists }) =>
      classId === undefined
        ? eb('portions.id', 'in', openShares)
        : and([
            eb('classId', '=', classId),
            exists(openShares.where('portionId', '=', eb.ref('portions.id'))),
          ]),
    )
    .execute();
  const cause = classId === undefined ? 'Pay calendar changed' : 'Class dates changed';
  let changed = 0;
  for (const portion of portions) {
    if (!(await schedulePortion(change, portion, calendar, cause))) continue;
    change.audit('reschedule', `assignment ${portion.assignmentId}`, cause);
    changed += 1;
  }
  return changed;
}
