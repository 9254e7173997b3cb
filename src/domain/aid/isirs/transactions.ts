// The ISIR transactions on file: how they are stored, which is a student's current one, and how they are shown.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { SelectQueryBuilder } from 'kysely';
import type { Row } from '#db/rows';
import type { Db } from '#db/store';
import type { Tables } from '#db/tables';
import type { StudentYear } from '#db/tables/financial-aid';
import { type Isir, readIsir, type YearLayout } from '#formats/federal-aid/isir-record';
import { groupBy, sortedBy } from '#values/groups';
import { refuse } from '#values/refusal';
import { type AidYear, ayrOfAidYear, formatAidYear } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS, requireStudent, type Student, studentName } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import { ofOwnApplicants, requireOwnStudent } from '../campuses/own-campuses.ts';
import { isirLayouts } from './layouts.ts';

export type IsirRow = Row<'isirs'>;
/** A transaction with the fields of its record. */
export type HeldIsir = Isir & Pick<IsirRow, 'id' | 'linkedBy'>;

// The default buffers are many times the size of a record, and a large file would churn through them.
export const deflateRecord = (text: string): Buffer =>
  deflateRawSync(text.trimEnd(), { level: 1, memLevel: 4, windowBits: 13, chunkSize: 2048 });
export const isirOfRecord = (deflated: Buffer, layouts: readonly YearLayout[]): Isir =>
  readIsir(inflateRawSync(deflated).toString(), 1, layouts);

/** The transactions of files that were taken whole. */
export function heldIsirs(db: Db): SelectQueryBuilder<Tables, 'isirs', object> {
  return db
    .selectFrom('isirs')
    .where(({ exists, selectFrom }) =>
      exists(
        selectFrom('inboxFiles')
          .select('inboxFiles.id')
          .whereRef('inboxFiles.id', '=', 'isirs.fileId')
          .where('inboxFiles.status', '=', 'taken'),
      ),
    );
}

/** The last is current: the highest number, with ties broken so that the order of files never matters. */
export function inTransactionOrder<
  T extends Pick<IsirRow, 'transactionNumber' | 'processedDate' | 'transactionUuid'>,
>(transactions: Iterable<T>): T[] {
  return sortedBy(transactions, (each) => [
    formatTransaction(each.transactionNumber),
    each.processedDate ?? '',
    each.transactionUuid,
  ]);
}

/** `01` */
export const formatTransaction = (number: number): string => String(number).padStart(2, '0');

/** Each student's loaded transactions of the year, the current one last. */
export async function transactionsOfStudents(
  { db }: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<Map<string | null, HeldIsir[]>> {
  const rows = await db
    .selectFrom('isirs')
    .innerJoin('isirRecords', 'isirRecords.isirId', 'isirs.id')
    .select(['id', 'studentId', 'linkedBy', 'deflated'])
    .where('studentId', 'in', studentIds)
    .where('aidYear', '=', aidYear)
    .execute();
  const layouts = await isirLayouts(db);
  return new Map(
    [...groupBy(rows, (row) => row.studentId)].map(([studentId, own]) => [
      studentId,
      inTransactionOrder(
        own.map(({ id, linkedBy, deflated }) => ({ ...isirOfRecord(deflated, layouts), id, linkedBy })),
      ),
    ]),
  );
}

export async function transactionsOf(
  context: Context,
  { studentId, aidYear }: StudentYear,
): Promise<HeldIsir[]> {
  return (await transactionsOfStudents(context, aidYear, [studentId])).get(studentId) ?? [];
}

/** The applicant's address, as a student's record holds it. */
export function addressOn(isir: Isir): Pick<Student, 'address1' | 'address2' | 'city' | 'state' | 'zip'> {
  const { street, city, state, zip } = isir;
  return {
    address1: street || null,
    address2: null,
    city: city || null,
    state: state || null,
    zip: zip || null,
  };
}

export async function isirNumbered({ db }: Context, id: number): Promise<Isir> {
  const record = db.selectFrom('isirRecords').select('deflated').where('isirId', '=', id);
  return isirOfRecord((await record.executeTakeFirstOrThrow()).deflated, await isirLayouts(db));
}

/** The head of a screen about one student's year. */
export interface NamedYear extends StudentYear {
  readonly name: string;
}

export async function namedYear(context: Context, { studentId, aidYear }: StudentYear): Promise<NamedYear> {
  requireRole(context.actor, AID_OFFICERS);
  const name = studentName(await requireStudent(context, studentId));
  await requireOwnStudent(context, { studentId, aidYear });
  return { studentId, aidYear, name };
}

export interface IsirView extends NamedYear {
  readonly isir: HeldIsir;
  readonly isCurrent: boolean;
  readonly numbers: readonly number[];
}

async function whereToLook({ db }: Context, { studentId, aidYear }: StudentYear): Promise<string> {
  const own = db.selectFrom('isirs').select('aidYear').where('studentId', '=', studentId);
  const other = await own.orderBy('aidYear', 'desc').executeTakeFirst();
  const none = `No ISIR for ${formatAidYear(aidYear)}`;
  return other
    ? `${none}, but there is one under AYR ${ayrOfAidYear(other.aidYear)}`
    : `${none}. One may wait for ISIR-LOAD, or in suspense on FAO.U.ISIS`;
}

/** The transaction with this number, or else the current one. */
export async function viewIsir(
  context: Context,
  key: StudentYear,
  number: number | null = null,
): Promise<IsirView> {
  const head = await namedYear(context, key);
  const all = await transactionsOf(context, key);
  if (all.length === 0) refuse(await whereToLook(context, key), 'studentId');
  const numbers = all.map((each) => each.transactionNumber);
  const isir =
    all.findLast((each) => number === null || each.transactionNumber === number) ??
    refuse(`The transactions held are ${numbers.map(formatTransaction).join(', ')}`, 'transaction');
  return { ...head, isir, isCurrent: isir === all.at(-1), numbers };
}

type Listed = Pick<
  IsirRow,
  'aidYear' | 'transactionUuid' | 'transactionNumber' | 'lastName' | 'firstName' | 'sai'
>;
export const LISTED_STATES = ['current', 'superseded', 'staged', 'suspended', 'ignored'] as const;

/** Every transaction held, in an order that does not depend on the order of the files. */
export async function listIsirs({
  db,
  actor,
}: Context): Promise<(Listed & { state: (typeof LISTED_STATES)[number] })[]> {
  requireRole(actor, AID_OFFICERS);
  const rows = await heldIsirs(db)
    .select(['aidYear', 'transactionUuid', 'transactionNumber', 'processedDate', 'lastName', 'firstName'])
    .select(['searchKey', 'sai', 'state', 'studentId'])
    .where(ofOwnApplicants(actor))
    .execute();
  const ordered = inTransactionOrder(rows);
  const byStudent = groupBy(ordered, ({ studentId, aidYear }) => `${studentId} ${aidYear}`);
  const current = new Set([...byStudent.values()].map((own) => own.at(-1)));
  return sortedBy(ordered, (row) => [String(row.aidYear), row.searchKey]).map((row) => ({
    ...row,
    state: row.state !== 'loaded' ? row.state : current.has(row) ? 'current' : 'superseded',
  }));
}
