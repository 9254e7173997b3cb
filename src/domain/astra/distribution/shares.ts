import { deleteRows, findRows, insertNumbered, insertRow, type Row, updateRows } from '#db/rows';
import { inBatches, insertRows, smallQuery } from '#db/statements';
import type { Day } from '#values/day';
import { formatHundredths, minus, type Points, points } from '#values/hundredths';
import { academicYearOf, type Period, termOf } from '#values/term';
import { mapInTurns } from '#values/turns';
import type { Change, Context } from '../../site/context.ts';
import type { RosterClass } from '../records/types.ts';
import { type CalendarPeriod, loadCalendar, periodIn, shareState } from './period-states.ts';
import { distribute, periodsOfWork, type Share, type WorkDates } from './schedule.ts';

export interface Portion extends WorkDates {
  readonly id: number;
  readonly points: Points;
}

/** A portion's shares, parted into those that may still change and those that may not. */
export async function heldShares(
  { db }: Context,
  portionId: number,
  calendar: readonly CalendarPeriod[],
): Promise<Record<'open' | 'fixed', Map<Period, Points>>> {
  const held = await findRows(db, 'shares', { portionId }, 'period');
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
  const shares = distribute(portion.points, portion, calendar, fixed);
  return replaceOpenShares(change, portion.id, open, shares, cause);
}

/** Gives a new assignment that is paid by the point its distribution. */
export async function payWhole(
  change: Change,
  work: WorkDates & { readonly assignmentId: number; readonly points: Points },
  pay: { readonly payClass: RosterClass; readonly glCode: string },
): Promise<void> {
  const id = await insertNumbered(change.db, 'portions', {
    assignmentId: work.assignmentId,
    kind: 'pay',
    ...pay,
    points: work.points,
  });
  await schedulePortion(change, { ...work, id }, await loadCalendar(change), 'Assigned');
}

const rosterOfPortion = smallQuery((db, portionId: number) =>
  db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .select(['kind', 'qual', 'payClass'])
    .where('portions.id', '=', portionId),
);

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
    await deleteRows(db, 'shares', { portionId, period: [...open.keys()] });
  }
  if (kept.length > 0) {
    const [portion] = await rosterOfPortion(db, portionId);
    if (!portion) throw new Error(`There is no portion ${portionId}`);
    const { kind, qual, payClass } = portion;
    const [rosterQual, rosterClass] = kind === 'bank' ? [null, null] : [qual, payClass];
    const rows = kept.map(({ period, points }) => ({ portionId, period, points, rosterQual, rosterClass }));
    await insertRows(db, 'shares', rows);
  }
  const emptied = [...open.keys()]
    .filter((period) => !shares.some((share) => share.period === period))
    .map((period) => ({ period, points: points(0), reason: 'Nothing is due in this period any more.' }));
  const history = [...shares, ...emptied].map(({ period, points, reason }) => ({
    portionId,
    period,
    day: now.day,
    cause,
    points,
    reason,
  }));
  await insertRows(db, 'shareHistory', history);
  return true;
}

export const ROLLED_FORWARD = 'Rolled forward';

/** Adds what the portions hold in one period to what they hold in another. */
export async function moveShares(
  { db, now }: Change,
  portionIds: readonly number[],
  from: Period,
  to: Period,
  why: string,
): Promise<void> {
  for (const batch of inBatches(portionIds)) {
    const taken = await db
      .deleteFrom('shares')
      .where('portionId', 'in', batch)
      .where('period', '=', from)
      .returningAll()
      .execute();
    const moved = await db
      .insertInto('shares')
      .values(taken.map((share) => ({ ...share, period: to })))
      .onConflict((conflict) =>
        conflict
          .columns(['portionId', 'period'])
          .doUpdateSet(({ eb, ref }) => ({ points: eb('shares.points', '+', ref('excluded.points')) })),
      )
      .returning(['portionId', 'points'])
      .execute();
    const totals = new Map(moved.map((share) => [share.portionId, share.points]));
    taken.sort((first, second) => first.portionId - second.portionId);
    const history = taken.flatMap(({ portionId, points: amount }) => {
      const entry = { portionId, day: now.day, cause: ROLLED_FORWARD };
      const [shown, total] = [formatHundredths(amount), totals.get(portionId) ?? amount];
      return [
        { ...entry, period: from, points: points(0), reason: `${shown} moved on to ${to}: ${why}.` },
        { ...entry, period: to, points: total, reason: `${shown} added from ${from}: ${why}.` },
      ];
    });
    await db.insertInto('shareHistory').values(history).execute();
  }
}

/** Moves a part of a share on to a later period. */
export async function deferPoints(
  change: Change,
  { portionId, period, points: part }: Pick<Row<'shares'>, 'portionId' | 'period' | 'points'>,
  to: Period,
  why: string,
): Promise<void> {
  const { db, now } = change;
  const key = { portionId, period };
  const share = await db
    .selectFrom('shares')
    .selectAll()
    .where((where) => where.and(key))
    .executeTakeFirstOrThrow();
  await updateRows(db, 'shares', key, { points: part });
  await moveShares(change, [portionId], period, to, why);
  const stays = minus(share.points, part);
  await insertRow(db, 'shares', { ...share, points: stays });
  const reason = `${formatHundredths(stays)} have a rate, and stay.`;
  await insertRow(db, 'shareHistory', { ...key, day: now.day, cause: ROLLED_FORWARD, points: stays, reason });
}

/** Some of the assignments: those of a class, those with these dates, or those changed after a day. */
type Affected = { readonly classId: number } | WorkDates | { readonly changedAfter: Day };

/** Spreads their open points again. What was moved by hand stays where it was put. */
async function reschedule(change: Change, affected: Affected, cause: string): Promise<void> {
  const calendar = await loadCalendar(change);
  const firstOpen = calendar.find((period) => period.open);
  if (!firstOpen) return;
  const openShares = change.db.selectFrom('shares').select('portionId');
  const portions = await change.db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['portions.id', 'portions.points', 'assignmentId', 'assignments.term', 'startDate', 'endDate'])
    .select(['firstDay', 'lastDay', 'wholePoints'])
    .where('movedByHand', '=', 0)
    .where(({ and, eb }) => {
      if ('classId' in affected) return eb('classId', '=', affected.classId);
      if ('changedAfter' in affected)
        return and([
          eb('assignments.term', '>=', termOf(academicYearOf(firstOpen.period) - 1, 1)),
          eb('changedOn', '>', affected.changedAfter),
        ]);
      const { term, startDate, endDate } = affected;
      return and([
        eb('assignments.term', '=', term),
        eb('startDate', 'is', startDate),
        eb('endDate', 'is', endDate),
      ]);
    })
    .where(({ exists, ref }) =>
      exists(openShares.where('portionId', '=', ref('portions.id')).where('period', '>=', firstOpen.period)),
    )
    .orderBy('portions.id')
    .execute();
  // A new calendar can move a whole term's points, and terminals must not wait for that.
  await mapInTurns(portions, async (portion) => {
    if (await schedulePortion(change, portion, calendar, cause))
      change.audit('reschedule', `assignment ${portion.assignmentId}`, cause);
  });
}

export function rescheduleClass(change: Change, classId: number): Promise<void> {
  return reschedule(change, { classId }, 'Class dates changed');
}

/** Each different term and pair of dates among the assignments of the period's year and the summer before it. */
function worksAround({ db }: Context, period: Period): Promise<WorkDates[]> {
  return db
    .selectFrom('assignments')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignments.term', 'startDate', 'endDate'])
    .distinct()
    .where('assignments.term', '>=', termOf(academicYearOf(period) - 1, 3))
    .execute();
}

/**
 * Follows a change of the pay calendar. It reaches only work that now falls in other periods, and late entries
 * whose period has opened again: a period that closes early keeps its shares, as it does when its day comes.
 */
export async function rescheduleCalendar(change: Change, before: readonly CalendarPeriod[]): Promise<void> {
  const cause = 'Pay calendar changed';
  const after = await loadCalendar(change);
  const earlier = new Map(before.map((each) => [each.period, each]));
  const moved = after.find(({ period, beginDate, endDate }) => {
    const old = earlier.get(period);
    return old?.beginDate !== beginDate || old.endDate !== endDate;
  });
  for (const work of moved ? await worksAround(change, moved.period) : []) {
    if (periodsOfWork(work, before).join() !== periodsOfWork(work, after).join())
      await reschedule(change, work, cause);
  }
  const reopened = before.find(({ period, open }) => !open && periodIn(after, period).open);
  if (reopened) await reschedule(change, { changedAfter: reopened.finalDeadline }, cause);
}
