import { sql } from 'kysely';
import { updateRows } from '#db/rows';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { nameKey } from '../../records/search.ts';
import type { Change, Context, Slice } from '../../site/context.ts';
import {
  AID_OFFICERS,
  findStudent,
  formatStudentId,
  requireStudent,
  storeStudents,
  type StudentName,
} from '../../records/students.ts';
import { buildStudents } from '../aid-terms.ts';
import { ofOwnApplicants, requireOwnStudent } from '../campuses/own-campuses.ts';
import { reopenMovesToV5 } from '../verification/status.ts';
import { addressOn, isirNumbered, type IsirRow } from './transactions.ts';
import { describeTransaction, differences, type Identifiers, isSameApplicant, loadOnto } from './load.ts';

/** Written out, so that SQLite can tell that its partial index applies. */
const IN_SUSPENSE = sql<boolean>`state in ('suspended', 'ignored')`;
const MOST_CANDIDATES = 3;

export function listSuspense(
  { db, actor }: Context,
  state: 'suspended' | 'ignored',
  fromName: string,
  slice: Slice,
): Promise<IsirRow[]> {
  requireRole(actor, AID_OFFICERS);
  return db
    .selectFrom('isirs')
    .selectAll()
    .where(IN_SUSPENSE)
    .where('state', '=', state)
    .where(ofOwnApplicants(actor))
    .where('searchKey', '>=', nameKey(fromName))
    .orderBy('searchKey')
    .orderBy('id')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
}

export type Candidate = StudentName & Identifiers & { readonly differences: readonly string[] };

/** Students with the applicant's SSN or name, the nearest first. */
export async function candidatesFor({ db, actor }: Context, isir: IsirRow): Promise<Candidate[]> {
  requireRole(actor, AID_OFFICERS);
  const students = await db
    .selectFrom('students')
    .select(['studentId', 'lastName', 'firstName', 'ssn', 'birthDate'])
    .where((where) => where.or([where('ssn', '=', isir.ssn ?? ''), where('searchKey', '=', isir.searchKey)]))
    .orderBy('studentId')
    .execute();
  return students
    .map((student) => ({ ...student, differences: differences(isir, student) }))
    .sort((first, second) => first.differences.length - second.differences.length)
    .slice(0, MOST_CANDIDATES);
}

/** What an officer should weigh before linking. */
export async function differencesFrom(
  context: Context,
  isir: IsirRow,
  studentId: string,
): Promise<Candidate> {
  requireRole(context.actor, AID_OFFICERS);
  const student = await requireStudent(context, studentId);
  return { ...student, differences: differences(isir, student) };
}

/** The transaction, and the same applicant's others in suspense. */
async function withSiblings({ db, actor }: Change, id: number): Promise<[IsirRow, ...IsirRow[]]> {
  requireRole(actor, AID_OFFICERS);
  const inSuspense = db.selectFrom('isirs').selectAll().where(IN_SUSPENSE).where(ofOwnApplicants(actor));
  const isir =
    (await inSuspense.where('id', '=', id).executeTakeFirst()) ?? refuse('It is no longer in suspense');
  const namesakes = await inSuspense
    .where('searchKey', '=', isir.searchKey)
    .where('id', '!=', id)
    .orderBy('id')
    .execute();
  return [isir, ...namesakes.filter((other) => isSameApplicant(isir, other))];
}

/** Gives how many transactions were loaded. */
export async function linkIsir(change: Change, id: number, studentId: string): Promise<number> {
  const isirs = await withSiblings(change, id);
  await requireStudent(change, studentId);
  for (const { aidYear } of isirs) await requireOwnStudent(change, { studentId, aidYear });
  for (const isir of isirs) await loadOnto(change, isir, studentId, change.actor.userId);
  await reopenMovesToV5(
    change,
    isirs.map((isir) => ({ ...isir, studentId })),
  );
  return isirs.length;
}

/** Makes a student of the applicant. */
export async function addApplicant(change: Change, id: number, studentId: string): Promise<number> {
  await withSiblings(change, id);
  if (await findStudent(change, studentId)) {
    refuse(`${formatStudentId(studentId)} is taken. Give a new id, or link with L`, 'studentId');
  }
  const isir = await isirNumbered(change, id);
  const { lastName, firstName, ssn, birthDate } = isir;
  await storeStudents(change, [{ studentId, lastName, firstName, ssn, birthDate, ...addressOn(isir) }]);
  return linkIsir(change, id, studentId);
}

/** An ignored transaction is kept, but neither tried again nor counted as waiting. */
export async function setIgnored(change: Change, id: number, ignored: boolean): Promise<void> {
  const [isir] = await withSiblings(change, id);
  const state = ignored ? 'ignored' : 'suspended';
  await updateRows(change.db, 'isirs', { id }, { state });
  change.audit(ignored ? 'ignore' : 'restore', `ISIR ${isir.transactionUuid}`, describeTransaction(isir));
}

/** Undoes an officer's link: the applicant's transactions go back to suspense, and the student's Pell is built again. */
export async function unlinkIsir(change: Change, id: number): Promise<number> {
  const { db, actor } = change;
  requireRole(actor, AID_OFFICERS);
  const byHand = db.selectFrom('isirs').selectAll().where('linkedBy', 'is not', null);
  const isir = await byHand.where('id', '=', id).executeTakeFirst();
  if (!isir?.studentId) refuse('Only an ISIR that an officer linked can be unlinked');
  const { studentId } = isir;
  const linked = await byHand.where('studentId', '=', studentId).orderBy('aidYear').orderBy('id').execute();
  const undone = linked.filter((each) => each.id === id || isSameApplicant(each, isir));
  for (const { aidYear } of undone) await requireOwnStudent(change, { studentId, aidYear });
  const suspended = { state: 'suspended', cause: 'Unlinked', studentId: null, linkedBy: null } as const;
  for (const each of undone) {
    await updateRows(db, 'isirs', { id: each.id }, suspended);
    change.audit('unlink', `student ${studentId}`, describeTransaction(each));
  }
  for (const aidYear of new Set(undone.map((each) => each.aidYear)))
    await buildStudents(change, aidYear, [studentId]);
  return undone.length;
}
