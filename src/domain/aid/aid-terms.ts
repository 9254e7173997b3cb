// Builds each student's aid terms and Pell award from their enrollments and ISIR, and shows the terms.
import { findRow, findRows } from '#db/rows';
import { inBatches } from '#db/statements';
import type { FinancialAidTables, StudentYear } from '#db/tables/financial-aid';
import { type Explanation, storedExplanation } from '#values/explanation';
import { sortedBy } from '#values/groups';
import { cents, formatMoney } from '#values/hundredths';
import { type AidYear, formatAidYear } from '#values/sis-term';
import { type Actor, requireRole } from '../access/actor.ts';
import { AID_OFFICERS } from '../records/students.ts';
import type { Change, Context, Site } from '../site/context.ts';
import { setAlert } from './alerts.ts';
import type { Enrollment } from './enrollments.ts';
import { type NamedYear, namedYear } from './isirs/transactions.ts';
import { type Award, HELD_BY_OFFICER } from './pell/award.ts';
import { loadOnFile, type OnFile } from './pell/on-file.ts';
import { type BuiltTerm, noticesOf, type TermNotice, pellYearOf } from './pell/year.ts';

export type AidTerm = FinancialAidTables['aidTerms'];

/** What building would change for one student. */
interface Rebuild extends Pick<OnFile, 'studentId' | 'built' | 'formerAward'> {
  readonly terms: readonly BuiltTerm[];
  readonly award: Award | undefined;
}

const isStoredAs = <Row extends object>(row: Row, stored: Row | undefined): boolean =>
  Object.entries(row).every(([name, value]) => stored?.[name as keyof Row] === value);

async function rebuildsFor(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<Rebuild[]> {
  return (await loadOnFile(context, aidYear, studentIds)).map((onFile) => {
    const { studentId, built, formerAward } = onFile;
    const year = pellYearOf(context, onFile);
    const terms = year.terms.filter((term) => !built.some((stored) => isStoredAs(term, stored)));
    const award = year.award && !isStoredAs(year.award, formerAward) ? year.award : undefined;
    return { studentId, terms, award, built, formerAward };
  });
}

/** The students' terms as a build would leave them now, in order. It stores nothing. */
export async function expectedTerms(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<BuiltTerm[]> {
  const stored = await findRows(context.db, 'aidTerms', { aidYear, studentId: studentIds });
  const changed = (await rebuildsFor(context, aidYear, studentIds)).flatMap(({ terms }) => terms);
  const latest = new Map([...stored, ...changed].map((each) => [each.studentId + each.term, each]));
  return sortedBy(latest.values(), ({ term }) => [term]);
}

/** Only what has changed goes to the work list, so that what an officer has dismissed stays away. */
async function postNotices(change: Change, term: BuiltTerm, former: AidTerm | undefined): Promise<void> {
  const [before, after] = [noticesOf(former), noticesOf(term)];
  const notIn = (others: readonly TermNotice[]) => (notice: TermNotice) =>
    !others.some((other) => isStoredAs(notice, other));
  for (const notice of before.filter(notIn(after))) await setAlert(change, { ...term, ...notice }, null);
  for (const notice of after.filter(notIn(before)))
    await setAlert(change, { ...term, ...notice }, notice.text);
}

const STUDENTS_A_CHUNK = 40;

async function storeAward(
  change: Change,
  aidYear: AidYear,
  { studentId, award, formerAward }: Rebuild,
): Promise<void> {
  if (!award) return;
  await change.db
    .insertInto('pellAwards')
    .values({ studentId, aidYear, ...award })
    .onConflict((conflict) => conflict.columns(['aidYear', 'studentId']).doUpdateSet(award))
    .execute();
  const { total, waitsFor } = award;
  const before = formerAward?.total ?? cents(0);
  if (total !== before) {
    const amounts = `${formatMoney(before)} -> ${formatMoney(total)}`;
    change.audit('award', `student ${studentId}`, `Pell ${formatAidYear(aidYear)}: ${amounts}`);
  }
  if (waitsFor !== (formerAward?.waitsFor ?? null)) {
    const text = waitsFor === HELD_BY_OFFICER ? null : waitsFor;
    await setAlert(change, { studentId, aidYear, topic: 'Pell waits' }, text);
  }
}

interface BuildCounts {
  terms: number;
  awards: number;
}

/** Brings some students' terms and Pell up to date. Gives how many changed. */
export async function buildStudents(
  change: Change,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<BuildCounts> {
  requireRole(change.actor, AID_OFFICERS);
  const counts = { terms: 0, awards: 0 };
  for (const rebuild of await rebuildsFor(change, aidYear, studentIds)) {
    for (const term of rebuild.terms) {
      const row = { ...term, builtDate: change.now.day };
      await change.db
        .insertInto('aidTerms')
        .values(row)
        .onConflict((conflict) => conflict.columns(['studentId', 'term']).doUpdateSet(row))
        .execute();
      await postNotices(
        change,
        term,
        rebuild.built.find((former) => former.term === term.term),
      );
    }
    await storeAward(change, aidYear, rebuild);
    counts.terms += rebuild.terms.length;
    counts.awards += rebuild.award ? 1 : 0;
  }
  return counts;
}

/** Most nights little has changed, so it looks first and takes the write lock only for those students. */
export async function buildYear(
  site: Site,
  actor: Actor,
  aidYear: AidYear,
): Promise<BuildCounts & { students: number }> {
  const context = await site.read(actor);
  const enrolled = context.db
    .selectFrom('enrollments')
    .select('studentId')
    .distinct()
    .where('aidYear', '=', aidYear);
  const studentIds = (await enrolled.orderBy('studentId').execute()).map(({ studentId }) => studentId);
  const counts = { students: studentIds.length, terms: 0, awards: 0 };
  for (const some of inBatches(studentIds, STUDENTS_A_CHUNK)) {
    const stale = (await rebuildsFor(context, aidYear, some)).flatMap(({ studentId, terms, award }) =>
      terms.length > 0 || award ? studentId : [],
    );
    if (stale.length === 0) continue;
    const built = await site.change(actor, (change) => buildStudents(change, aidYear, stale));
    counts.terms += built.terms;
    counts.awards += built.awards;
  }
  return counts;
}

export interface TermView {
  readonly enrollment: Enrollment;
  readonly built: AidTerm | null;
}

export async function viewTerms(
  context: Context,
  key: StudentYear,
): Promise<NamedYear & { terms: TermView[]; pellReasons: Explanation }> {
  const head = await namedYear(context, key);
  const { db } = context;
  const own = { studentId: key.studentId, aidYear: key.aidYear };
  const enrolled = await findRows(db, 'enrollments', own, 'term');
  const built = await findRows(db, 'aidTerms', own);
  const terms = enrolled.map((enrollment) => ({
    enrollment,
    built: built.find(({ term }) => term === enrollment.term) ?? null,
  }));
  const award = await findRow(db, 'pellAwards', own);
  const pellReasons = award
    ? storedExplanation.read(award.reasons)
    : ['No ISIR was loaded when the term was built'];
  return { ...head, terms, pellReasons };
}
