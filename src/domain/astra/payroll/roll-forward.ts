import { formatHundredths, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Period } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { loadPeriod, unreleasedPeriods } from '../distribution/period-states.ts';
import { moveShares } from '../distribution/shares.ts';
import { PAYROLL_RUNNERS } from '../roles.ts';
import { type RosterKey, rosterLabel, rostersOfShares, sharesOnRoster } from '../rosters/entries.ts';

export interface Rolled {
  readonly from: RosterKey;
  /** None until a later period is on the pay calendar. */
  readonly to: Period | undefined;
  readonly points: Points;
}

/** Rosters of released periods that still hold points or hours which no released line settled. */
export function rostersLeftBehind(context: Context): Promise<RosterKey[]> {
  const { db, actor } = context;
  requireRole(actor, PAYROLL_RUNNERS);
  const columns = ['period', 'qual', 'payClass'] as const;
  const released = db.selectFrom('periodReleases').select('period');
  return rostersOfShares(context)
    .where('period', 'in', released)
    .where('released', '=', 0)
    .union(
      db
        .selectFrom('rosterHours')
        .select(columns)
        .where('period', 'in', released)
        .where('rosterLineId', 'is', null),
    )
    .orderBy('period')
    .orderBy('qual')
    .orderBy('payClass')
    .execute();
}

/** The next roster that can still be signed and that nobody has: adding to a signed one would change what was signed. */
async function destinationOf(
  change: Change,
  { period, qual, payClass }: RosterKey,
): Promise<Period | undefined> {
  const begun = await change.db
    .selectFrom('rosters')
    .select('period')
    .where('period', '>', period)
    .where((where) => where.and({ qual, payClass }))
    .execute();
  return (await unreleasedPeriods(change)).find(
    (each) =>
      each.period > period &&
      change.now.day <= each.rosterDue &&
      !begun.some((roster) => roster.period === each.period),
  )?.period;
}

/** Moves on what one of `rostersLeftBehind` holds. Gives nothing if another run has done so. */
export async function rollForward(change: Change, from: RosterKey): Promise<Rolled | undefined> {
  const { db } = change;
  const { period, qual, payClass } = from;
  const key = { period, qual, payClass };
  requireRole(change.actor, PAYROLL_RUNNERS);
  if (!(await loadPeriod(change, period)).releasedOn)
    refuse(`Period ${period} is not released yet`, 'period');
  const shares = (await sharesOnRoster(change, key)).filter((share) => share.rosterLineId === null);
  const hours = await db
    .selectFrom('rosterHours')
    .select('id')
    .where((where) => where.and(key))
    .where('rosterLineId', 'is', null)
    .execute();
  if (shares.length + hours.length === 0) return undefined;
  const rolled = {
    from,
    to: await destinationOf(change, key),
    points: sumOf(shares, (share) => share.points),
  };
  if (!rolled.to) return rolled;

  const roster = await db
    .selectFrom('rosters')
    .select('outcome')
    .where((where) => where.and(key))
    .executeTakeFirst();
  const why =
    roster?.outcome === 'released'
      ? 'there was no RPA when the roster was signed'
      : 'no authorized roster paid them';
  await moveShares(
    change,
    shares.map((share) => share.portionId),
    period,
    rolled.to,
    why,
  );
  await db
    .updateTable('rosterHours')
    .set({ period: rolled.to, carriedFrom: period })
    .where(
      'id',
      'in',
      hours.map((entry) => entry.id),
    )
    .execute();
  change.audit(
    'roll forward',
    rosterLabel(key),
    `${formatHundredths(rolled.points)} points and ${hours.length} entries of hours to ${rolled.to}`,
  );
  return rolled;
}
