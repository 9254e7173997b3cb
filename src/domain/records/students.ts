import { findRow, findRows } from '#db/rows';
import { inBatches } from '#db/statements';
import type { StudentTables } from '#db/tables/students';
import { refuse } from '#values/refusal';
import { searchKey } from '#values/text';
import { digits, text, upperText } from '#values/value-type';
import { requireRole, type Role } from '../access/actor.ts';
import type { Change, Context, Outcome, Slice } from '../site/context.ts';
import { blanks, type Given, latinSpelling, merged, recordType, saveRecords } from './saving.ts';
import { beginsWith, nameBeginsWith } from './search.ts';

export type Student = StudentTables['students'];
/** What a department may know of any student. */
export type StudentName = Pick<Student, 'studentId' | 'lastName' | 'firstName'>;

export const AID_OFFICERS: readonly Role[] = ['aid-officer'];
export const SIS_USERS: readonly Role[] = ['cws-department', ...AID_OFFICERS];

export const studentIdType = digits(10);
export const studentNameType = text(60);
export const addressLineType = text(60);
export const stateType = upperText(30);
export const postalCodeType = upperText(13);

/** `1234-5678-90` */
export const formatStudentId = (id: string): string => `${id.slice(0, 4)}-${id.slice(4, 8)}-${id.slice(8)}`;

/** `Alder, Ada` */
export function studentName({ lastName, firstName }: Pick<Student, 'lastName' | 'firstName'>): string {
  return firstName ? `${lastName}, ${firstName}` : lastName;
}

/** The whole record, SSN included: for other rules, which check the role themselves. */
export function findStudent({ db }: Context, studentId: string): Promise<Student | undefined> {
  return findRow(db, 'students', { studentId });
}

export async function requireStudent(
  context: Context,
  studentId: string,
  field = 'studentId',
): Promise<Student> {
  const student = await findStudent(context, studentId);
  return student ?? refuse(`Student ${formatStudentId(studentId)} not found`, field);
}

/** For some hundreds. */
export async function requireStudents(context: Context, studentIds: readonly string[]): Promise<void> {
  const found = await context.db
    .selectFrom('students')
    .select('studentId')
    .where('studentId', 'in', studentIds)
    .execute();
  const known = new Set(found.map(({ studentId }) => studentId));
  for (const studentId of studentIds) if (!known.has(studentId)) await requireStudent(context, studentId);
}

/** By the start of an id, or of `Last, First` in any case and without its accents. */
export function searchStudents({ db, actor }: Context, typed: string, slice: Slice): Promise<StudentName[]> {
  requireRole(actor, SIS_USERS);
  const students = db.selectFrom('students').select(['studentId', 'lastName', 'firstName']);
  const matching = /^\d[\d-]*$/.test(typed)
    ? students.where(beginsWith('studentId', typed.replaceAll('-', '')))
    : students.where(nameBeginsWith(typed)).orderBy('searchKey');
  return matching.orderBy('studentId').limit(slice.limit).offset(slice.offset).execute();
}

export function studentsOnFile({ db, actor }: Context): AsyncIterable<Student> {
  requireRole(actor, AID_OFFICERS);
  return db.selectFrom('students').selectAll().orderBy('studentId').stream();
}

type GivenStudent = Given<Student, keyof StudentName, 'searchKey'>;

const STUDENT = recordType('students', {
  key: ['studentId'],
  name: ({ studentId }) => `student ${studentId}`,
  columns: { ssn: 'secret', searchKey: 'derived' },
});

const DEFAULTS: Omit<Student, keyof StudentName | 'searchKey' | `latin${string}`> = blanks(
  'ssn',
  'birthDate',
  'address1',
  'address2',
  'city',
  'state',
  'zip',
);

async function storeBatch(change: Change, batch: readonly GivenStudent[]): Promise<Outcome[]> {
  const { db } = change;
  const ids = batch.map((given) => given.studentId);
  const onFile = await findRows(db, 'students', { studentId: ids });
  const byId = new Map(onFile.map((student) => [student.studentId, student]));
  const rows = batch.map((given) => {
    const { studentId, lastName, firstName } = given;
    const stored = byId.get(studentId);
    const names = {
      lastName,
      firstName,
      searchKey: searchKey(studentName(given)),
      latinLastName: latinSpelling('lastName', 'latinLastName', given, stored),
      latinFirstName: latinSpelling('firstName', 'latinFirstName', given, stored),
    };
    return { stored, row: { studentId, ...names, ...merged(DEFAULTS, stored, given) } };
  });
  return saveRecords(change, STUDENT, rows);
}

/** Adds or changes students whose ids all differ. Checks every one before it writes any. */
export async function storeStudents(change: Change, students: readonly GivenStudent[]): Promise<Outcome[]> {
  requireRole(change.actor, AID_OFFICERS);
  for (const { birthDate } of students) {
    if (birthDate && birthDate > change.now.day) {
      refuse('The birth date is in the future. Write its year in four digits', 'birthDate');
    }
  }
  const outcomes: Outcome[] = [];
  for (const batch of inBatches(students)) outcomes.push(...(await storeBatch(change, batch)));
  return outcomes;
}
