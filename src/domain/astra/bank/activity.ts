import { groupBy, sortedBy } from '#values/groups';
import { atRate, cents, type Cents, points, type Points } from '#values/hundredths';
import { sumsOf } from '#values/sums';
import type { Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';
import { type BankBalance, bankBalance } from './balance.ts';
import { type BankEntry, CODES, DESCRIPTIONS, entriesOf } from './ledger.ts';

/** A row of the ledger, or overload that was paid instead of banked. */
export interface Activity extends Pick<BankEntry, 'term' | 'fromTerm' | 'day' | 'qual' | 'rate'> {
  /** Blank for paid overload, which is not in the ledger. */
  readonly code: string;
  readonly description: string;
  /** Into the bank, or below zero out of it. */
  readonly points: Points;
  /** Into the reserve of a leave, or below zero out of it. */
  readonly reserved: Points;
  readonly l1Paid: Points;
  readonly value: Cents;
  /** Who posted it and why. */
  readonly note: string;
}

const NONE = points(0);

function activityOf(entry: BankEntry): Activity {
  const { code, rate, period, userId, reason } = entry;
  const moved = points(entry.banked - entry.used);
  const note = `Posted by ${userId}${period ? ` for period ${period}` : ''}${reason ? `: ${reason}` : '.'}`;
  const description = code === CODES.paidOut && moved > 0 ? 'PAY-OUT CANCELLED' : DESCRIPTIONS[code];
  return { ...entry, description, points: moved, l1Paid: NONE, value: atRate(moved, rate), note };
}

async function paidOverload({ db }: Context, employeeId: string): Promise<Activity[]> {
  const shares = await db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .innerJoin('shares', 'shares.portionId', 'portions.id')
    .innerJoin('rosterLines', 'rosterLines.id', 'shares.rosterLineId')
    .innerJoin('periodReleases', 'periodReleases.period', 'shares.period')
    .leftJoin('lineParts', (join) =>
      join
        .onRef('lineParts.rosterLineId', '=', 'rosterLines.id')
        .onRef('lineParts.portionId', '=', 'portions.id'),
    )
    .select(['assignments.term', 'qual', 'shares.period', 'shares.points', 'lineParts.hours', 'releasedOn'])
    .select(({ fn }) => fn.coalesce('lineParts.hourlyRate', 'rosterLines.hourlyRate').as('hourlyRate'))
    .where('assignments.employeeId', '=', employeeId)
    .where('portions.kind', '=', 'overload')
    .where('released', '=', 1)
    .orderBy('shares.period')
    .orderBy('portions.id')
    .orderBy('sequence')
    .execute();
  return shares.map(({ term, qual, period, points: whole, hours, hourlyRate, releasedOn: day }) => {
    const l1Paid = hours ? points(hours / HOURS_A_POINT) : whole;
    const rate = cents(hourlyRate * HOURS_A_POINT);
    const what = { code: '', description: 'OVLD PAID ON L1', term, fromTerm: null, day, qual };
    const amounts = { points: NONE, reserved: NONE, l1Paid, rate, value: atRate(l1Paid, rate) };
    return { ...what, ...amounts, note: `Paid on the L1 roster of period ${period}.` };
  });
}

interface BankHistory extends BankBalance {
  /** Oldest first. */
  readonly activity: readonly Activity[];
}

export async function bankHistory(context: Context, employeeId: string): Promise<BankHistory> {
  const balance = await bankBalance(context, employeeId);
  const posted = (await entriesOf(context, employeeId)).map(activityOf);
  const activity = [...posted, ...(await paidOverload(context, employeeId))];
  return { ...balance, activity: sortedBy(activity, (each) => [each.day]) };
}

/** One line for each kind of activity, source term and rate. */
export function summarized(activity: readonly Activity[]): Activity[] {
  const kinds = groupBy(activity, (each) => [each.term, each.description, each.fromTerm, each.rate].join());
  return [...kinds.values()].map((alike) => ({
    ...alike[0],
    ...sumsOf(alike, 'points', 'reserved', 'l1Paid', 'value'),
  }));
}

/** What became of one term's points, whenever it happened, with the overload paid in that term. */
export const activityOfPoints = (activity: readonly Activity[], term: Term | null): Activity[] =>
  summarized(activity.filter((each) => (each.code ? each.fromTerm : each.term) === term));
