import { findRows } from '#db/rows';
import type { StudentYear } from '#db/tables/financial-aid';
import { refuse } from '#values/refusal';
import { aidYearOfTerm, type SisTerm } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS, formatStudentId } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import { requireOwnStudent } from '../campuses/own-campuses.ts';

/** Checks that the rows of a file are of students who are on file and are the officer's. Gives each one's year. */
export async function requireStudentTerms(
  context: Context,
  rows: readonly { readonly studentId: string; readonly term: SisTerm }[],
): Promise<StudentYear[]> {
  requireRole(context.actor, AID_OFFICERS);
  const students = await findRows(context.db, 'students', {
    studentId: rows.map(({ studentId }) => studentId),
  });
  const known = new Set(students.map(({ studentId }) => studentId));
  const years = rows.map(({ studentId, term }) => ({ studentId, aidYear: aidYearOfTerm(term) }));
  for (const year of years) {
    if (!known.has(year.studentId))
      refuse(`Student ${formatStudentId(year.studentId)} not found. Import students first`, 'studentId');
    await requireOwnStudent(context, year);
  }
  return years;
}
