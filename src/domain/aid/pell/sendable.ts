// What a Common Record needs beside the amounts, and the work list's word where it is missing.
import { deleteRows, findRows } from '#db/rows';
import { insertRows } from '#db/statements';
import type { ReportedAward } from '#formats/federal-aid/common-record';
import type { Day } from '#values/day';
import { hasLatinName, withLatinName } from '#values/latin';
import type { AidYear, SisTerm } from '#values/sis-term';
import { requireStudent } from '../../records/students.ts';
import type { Change, Context } from '../../site/context.ts';
import { setAlert } from '../alerts.ts';
import type { Campus } from '../campuses/campuses.ts';
import type { Program } from '../campuses/programs.ts';
import { transactionsOfStudents } from '../isirs/transactions.ts';
import type { DueReport, ReportingState } from './reporting.ts';

export type Due = ReportingState & { readonly due: DueReport };
type Applicant = Pick<ReportedAward, 'lastName' | 'firstName' | 'ssn' | 'birthDate' | 'transactionNumber'>;
export type Named = Due & { readonly applicant: Applicant };

/** COD is told the ISIR's name, or else the student's Latin spelling. An award with neither waits, on the work list. */
export async function withLatinNames(
  change: Change,
  aidYear: AidYear,
  all: readonly Due[],
): Promise<Named[]> {
  const named: Named[] = [];
  for (const state of all) {
    const { studentId } = state.award;
    const onIsir = await change.db
      .selectFrom('isirs')
      .select(['lastName', 'firstName', 'ssn', 'birthDate', 'transactionNumber'])
      .where('id', '=', state.due.isirId)
      .$narrowType<{ ssn: string; birthDate: Day }>()
      .executeTakeFirstOrThrow();
    if (hasLatinName(onIsir)) {
      named.push({ ...state, applicant: onIsir });
      continue;
    }
    const { lastName, firstName } = withLatinName(await requireStudent(change, studentId));
    const name = { lastName, firstName };
    const why = hasLatinName(name) ? null : 'The name has no Latin spelling. Import students again with it';
    await setAlert(change, { studentId, aidYear, topic: 'Pell waits', reference: 'name' }, why);
    if (why === null) named.push({ ...state, applicant: { ...onIsir, ...name } });
  }
  return named;
}

/** An ISIR that loaded for one campus starts no award at another. An officer's link overrules that. */
export async function withoutUnlisted(
  change: Change,
  aidYear: AidYear,
  { campus, schoolCode }: Campus,
  all: readonly Due[],
): Promise<Due[]> {
  const starting = all.filter(({ due }) => due.history.length === 0);
  const listed = await findRows(change.db, 'isirCampuses', { isirId: starting.map(({ due }) => due.isirId) });
  const doubtful = starting.filter(({ due }) => {
    const own = listed.filter(({ isirId }) => isirId === due.isirId);
    return own.length > 0 && !own.some((each) => each.campus === campus);
  });
  // The campus may have been added, or its code put right, since the ISIR was loaded.
  const transactions = await transactionsOfStudents(
    change,
    aidYear,
    doubtful.map(({ award }) => award.studentId),
  );
  const unlisted = doubtful.filter(({ award }) => {
    const isir = transactions.get(award.studentId)?.at(-1);
    return schoolCode !== null && isir?.linkedBy === null && !isir.colleges.includes(schoolCode);
  });
  const key = { aidYear, topic: 'Pell waits', reference: `campus ${campus}` } as const;
  for (const { award } of unlisted)
    await setAlert(change, { ...key, studentId: award.studentId }, `The ISIR does not list ${campus}`);
  const going = all.filter((state) => !unlisted.includes(state));
  await deleteRows(change.db, 'aidAlerts', { ...key, studentId: going.map(({ award }) => award.studentId) });
  return going;
}

export async function programsOf(
  { db }: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<(studentId: string, term: SisTerm) => Program | null> {
  const rows = await db
    .selectFrom('enrollments')
    .innerJoin('programs', (join) =>
      join
        .onRef('programs.campus', '=', 'enrollments.campus')
        .onRef('programs.program', '=', 'enrollments.program'),
    )
    .selectAll('programs')
    .select(['studentId', 'term'])
    .where('aidYear', '=', aidYear)
    .where('studentId', 'in', studentIds)
    .execute();
  const byTerm = new Map(rows.map((row) => [row.studentId + row.term, row]));
  return (studentId, term) => byTerm.get(studentId + term) ?? null;
}

/** Warns of disbursements that have no program. They are still sent, as they were in release 1.0. */
export async function warnOfNoProgram(
  { db, now }: Change,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<void> {
  if (studentIds.length === 0) return;
  const key = { aidYear, topic: 'Program', reference: '' } as const;
  await deleteRows(db, 'aidAlerts', { ...key, studentId: studentIds });
  const alert = { ...key, text: 'No program, so COD will reject it', raisedDate: now.day };
  await insertRows(
    db,
    'aidAlerts',
    studentIds.map((studentId) => ({ ...alert, studentId })),
  );
}
