// What an officer who is limited to some campuses may see and change.
import { type Expression, type SqlBool, sql } from 'kysely';
import type { StudentYear } from '#db/tables/financial-aid';
import { refuse } from '#values/refusal';
import { formatAidYear } from '#values/sis-term';
import type { Actor } from '../../access/actor.ts';
import { formatStudentId } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';

const ALWAYS = sql<SqlBool>`1 = 1`;

export const worksAt = ({ campuses }: Actor, campus: string): boolean =>
  campuses.length === 0 || campuses.includes(campus);

export function requireOwnCampus(actor: Actor, campus: string, field = 'campus'): void {
  if (!worksAt(actor, campus))
    refuse(`Campus ${campus} is not one of yours (${actor.campuses.join(' ')})`, field);
}

/** For a query's `where`, given a column that holds a campus, such as `enrollments.campus`. */
export function atOwnCampus({ campuses }: Actor, column: string): Expression<SqlBool> {
  return campuses.length === 0 ? ALWAYS : sql`${sql.ref(column)} in (${sql.join(campuses)})`;
}

/** Of rows that each have a `campus`: 1 if one is at these campuses, 0 if none is, and null if there are no rows. */
const anyAt = (campuses: readonly string[], rows: Expression<unknown>): Expression<number | null> =>
  sql`(select max(case when own.campus in (${sql.join(campuses)}) then 1 else 0 end) from ${rows})`;

/** Enrollment decides. Before any, the campuses that the student's ISIRs list do, and with neither any officer may. */
function isOwnYear(
  { campuses }: Actor,
  studentId: Expression<unknown>,
  aidYear: Expression<unknown>,
): Expression<SqlBool> {
  if (campuses.length === 0) return ALWAYS;
  const enrolled = sql`enrollments as own where own."studentId" = ${studentId} and own."aidYear" = ${aidYear}`;
  const listed = sql`isirs as applied join "isirCampuses" as own on own."isirId" = applied.id
    where applied."studentId" = ${studentId} and applied."aidYear" = ${aidYear}`;
  return sql`coalesce(${anyAt(campuses, enrolled)}, ${anyAt(campuses, listed)}, 1) = 1`;
}

/** For a query's `where`, given the name of a table in it that has `studentId` and `aidYear`. */
export const ofOwnStudents = (actor: Actor, table: string): Expression<SqlBool> =>
  isOwnYear(actor, sql.ref(`${table}.studentId`), sql.ref(`${table}.aidYear`));

/** For a query on `isirs`. One that is on no student yet goes by the campuses that it lists. */
export function ofOwnApplicants(actor: Actor): Expression<SqlBool> {
  if (actor.campuses.length === 0) return ALWAYS;
  const listed = anyAt(actor.campuses, sql`"isirCampuses" as own where own."isirId" = isirs.id`);
  return sql`case when isirs."studentId" is null then coalesce(${listed}, 1) = 1 else ${ofOwnStudents(actor, 'isirs')} end`;
}

/** Refuses a student outside the officer's campuses. A function that begins with `namedYear` has this check already. */
export async function requireOwnStudent(
  { db, actor }: Context,
  { studentId, aidYear }: StudentYear,
): Promise<void> {
  if (actor.campuses.length === 0) return;
  const own = db
    .selectFrom('students')
    .select('studentId')
    .where('studentId', '=', studentId)
    .where(isOwnYear(actor, sql.val(studentId), sql.val(aidYear)));
  if (await own.executeTakeFirst()) return;
  const whose = `your campus (${actor.campuses.join(' ')})`;
  refuse(
    `Student ${formatStudentId(studentId)} is not at ${whose} in ${formatAidYear(aidYear)}`,
    'studentId',
  );
}
