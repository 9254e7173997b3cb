import type { Selectable } from 'kysely';
import type { WorkStudyTables } from '#db/tables/work-study';
import { sortedBy } from '#values/groups';
import { type Hours, hours, sumOf } from '#values/hundredths';
import type { Context } from '../../site/context.ts';

export type Posting = Selectable<WorkStudyTables['workStudyPostings']>;

/** In the order in which they were posted, reversals included. */
export function postingsOf({ db }: Context, positionId: number): Promise<Posting[]> {
  return db
    .selectFrom('workStudyPostings')
    .selectAll()
    .where('positionId', '=', positionId)
    .orderBy('id')
    .execute();
}

/** Those that count: one for each position and pay period, the earliest period first. */
export function standing<P extends Pick<Posting, 'id' | 'reverses' | 'periodEnd'>>(
  postings: readonly P[],
): P[] {
  const reversed = new Set(postings.map((posting) => posting.reverses));
  const kept = postings.filter(({ id, reverses }) => reverses === null && !reversed.has(id));
  return sortedBy(kept, (posting) => [posting.periodEnd]);
}

/** Hours that were typed, and whose amount payroll has yet to send. */
export function unpostedHours(postings: readonly Posting[]): Hours {
  return sumOf(
    standing(postings),
    (posting) => (posting.source === 'hours' ? posting.hours : null) ?? hours(0),
  );
}
