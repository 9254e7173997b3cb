import { findRows, type Row } from '#db/rows';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, cents, type Hours, hours, least, minus, plus, sumOf } from '#values/hundredths';
import type { Context } from '../../site/context.ts';
import type { WorkStudyJob, Package } from '../types.ts';

/** Who pays for some earnings. The first two are work-study, and use up the allocation. */
export type EarningsSplit = Readonly<Record<'federal' | 'departmentShare' | 'overage', Cents>>;

export function federalPercentOf(
  pack: Pick<Package, 'federalPercent' | 'offCampusFederalPercent'>,
  job: Pick<WorkStudyJob, 'federalPercent' | 'offCampus'>,
): number {
  return job.federalPercent ?? (job.offCampus ? pack.offCampusFederalPercent : null) ?? pack.federalPercent;
}

/** Work-study pays up to `room`, which is what is left of the allocation. The federal part is rounded down. */
export function splitEarnings(amount: Cents, room: Cents, federalPercent: number): EarningsSplit {
  const workStudy = least(amount, room);
  const federal = cents(Math.floor((workStudy * federalPercent) / 100));
  return { federal, departmentShare: minus(workStudy, federal), overage: minus(amount, workStudy) };
}

export const paidOf = ({ federal, departmentShare }: EarningsSplit): Cents => plus(federal, departmentShare);

/** `60/40` */
export const formatShares = (federalPercent: number): string => `${federalPercent}/${100 - federalPercent}`;

export type EarningsPosting = Row<'workStudyPostings'>;

/** In the order in which they were posted, reversals included. */
export function postingsOf({ db }: Context, positionId: number): Promise<EarningsPosting[]> {
  return findRows(db, 'workStudyPostings', { positionId }, 'id');
}

/** The same of some hundreds of positions, by their ids. */
export async function postingsOfEach(
  { db }: Context,
  positions: readonly { readonly id: number }[],
): Promise<(position: { readonly id: number }) => EarningsPosting[]> {
  const all = await findRows(db, 'workStudyPostings', { positionId: positions.map(({ id }) => id) }, 'id');
  const byPosition = groupBy(all, ({ positionId }) => positionId);
  return ({ id }) => byPosition.get(id) ?? [];
}

/** The postings that count: one for each position and pay period, the earliest period first. */
export function withoutReversals<P extends Pick<EarningsPosting, 'id' | 'reverses' | 'periodEnd'>>(
  postings: readonly P[],
): P[] {
  const reversed = new Set(postings.map((posting) => posting.reverses));
  const kept = postings.filter(({ id, reverses }) => reverses === null && !reversed.has(id));
  return sortedBy(kept, (posting) => [posting.periodEnd]);
}

/** Hours that were typed, and whose amount payroll has yet to send. */
export function unpostedHours(postings: readonly EarningsPosting[]): Hours {
  return sumOf(
    withoutReversals(postings),
    (posting) => (posting.source === 'hours' ? posting.hours : null) ?? hours(0),
  );
}
