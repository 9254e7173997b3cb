import { findRows } from '#db/rows';
import { type AidYear, aidYearOfTerm } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { recordType, saveRecords } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { reviewPackages } from './overawards.ts';
import type { Progress } from './academic-progress.ts';
import { requireStudentTerms } from './student-terms.ts';

const PROGRESS = recordType('progressStatuses', {
  key: ['studentId', 'term'],
  name: ({ studentId }) => `student ${studentId}`,
  columns: {},
  detail: ({ term, status }, stored) =>
    `progress from ${term}: ${stored ? `${stored.status} -> ` : ''}${status}`,
});

/** Adds or changes some hundreds of statuses. One may hold the aid of its own year and of the next. */
export async function storeProgress(change: Change, given: readonly Progress[]): Promise<Outcome[]> {
  await requireStudentTerms(change, given);
  const onFile = await findRows(change.db, 'progressStatuses', {
    studentId: given.map(({ studentId }) => studentId),
  });
  const byKey = new Map(onFile.map((row) => [row.studentId + row.term, row]));
  const rows = given.map(({ studentId, term, status }) => ({
    stored: byKey.get(studentId + term),
    row: { studentId, term, status },
  }));
  const outcomes = await saveRecords(change, PROGRESS, rows);
  const changed = given.filter((_, index) => outcomes[index] !== 'unchanged');
  const studentIds = [...new Set(changed.map(({ studentId }) => studentId))];
  const years = changed.flatMap(({ term }) => [aidYearOfTerm(term), (aidYearOfTerm(term) + 1) as AidYear]);
  for (const aidYear of new Set(years)) await reviewPackages(change, aidYear, studentIds);
  return outcomes;
}

export function progressOnFile({ db, actor }: Context): Promise<Progress[]> {
  requireRole(actor, AID_OFFICERS);
  return db.selectFrom('progressStatuses').selectAll().orderBy('studentId').orderBy('term').execute();
}
