import type { Change } from '../../../site/context.ts';
import { reviewPrepayments } from '../../items/prepayments.ts';
import { enrollmentEnds, OPEN_ENDED } from '../../pay/enrollment-ends.ts';
import { loadStays } from '../load.ts';
import { markPastChanged } from '../past-changes.ts';

/** After a change to students' enrollments, separations or opening balances. Refuses records that contradict each other. */
export async function refigureEnds(
  change: Change,
  studentIds: readonly string[],
  arriving?: ReadonlySet<string>,
): Promise<void> {
  if (studentIds.length === 0) return;
  const staysOf = await loadStays(change.db, studentIds);
  for (const stays of studentIds.map(staysOf)) {
    const ends = enrollmentEnds(stays, arriving);
    for (const { id, reference, endDate, ending, separationReference } of stays.enrollments) {
      const end = ends.get(reference) ?? OPEN_ENDED;
      if (end.endDate === endDate && end.ending === ending && end.separationReference === separationReference)
        continue;
      await change.db.updateTable('corpsEnrollments').set(end).where('id', '=', id).execute();
    }
  }
  await reviewPrepayments(change, studentIds);
  await markPastChanged(change, studentIds);
}
