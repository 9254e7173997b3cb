import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import type { Day } from '#values/day';
import { type Explanation, table } from '#values/explanation';
import { groupBy } from '#values/groups';
import {
  formatHundredths as show,
  minus,
  notBelowZero,
  plus,
  type Points,
  points,
  sumOf,
} from '#values/hundredths';
import { academicYearOf, type Period, type Term, termOf } from '#values/term';
import { searchKey } from '#values/text';
import { requireQual, requireRole } from '../access/actor.ts';
import type { Context } from '../site/context.ts';
import { type CrossListing, crossListingsOf } from './assignments/cross-lists.ts';
import { PAY_OUT } from './distribution/views.ts';
import { requireAccessibleTerm } from './records/calendar.ts';
import { type ClassKey, classTaughtIn } from './records/classes.ts';
import { employeeName } from './records/employees.ts';
import { requireKnownQual } from './records/quals.ts';
import { inForceDuring, listRpas, shareHasRpa } from './records/rpas.ts';
import type { Class, Qual, RosterClass, Rpa } from './records/types.ts';
import { VIEWERS } from './roles.ts';

interface QualTerm {
  readonly qual: string;
  readonly term: Term;
}

/** A department's lists are for those who work in it. */
export async function openQual(context: Context, { qual, term }: QualTerm): Promise<Qual> {
  requireRole(context.actor, VIEWERS);
  const known = await requireKnownQual(context, qual);
  requireQual(context.actor, qual);
  await requireAccessibleTerm(context, term);
  return known;
}

interface ClassInstructor {
  readonly employeeId: string;
  readonly name: string;
  /** Of a class over both summers, both together. */
  readonly points: Points;
  readonly instructorOfRecord: boolean;
  readonly lastDay: Day | null;
}

export interface StaffedClass extends Class, CrossListing {
  /** In the order in which they joined. */
  readonly instructors: readonly ClassInstructor[];
  /** Counts what discontinued instructors keep. */
  readonly assigned: Points;
  /** What the class can still give. */
  readonly left: Points;
}

async function withStaff(context: Context, classes: readonly Class[]): Promise<StaffedClass[]> {
  const ids = classes.map((section) => section.id);
  const crossListing = await crossListingsOf(context, classes);
  const assignments = await context.db
    .selectFrom('assignments')
    .innerJoin('employees', 'employees.employeeId', 'assignments.employeeId')
    .select(['classId', 'employees.employeeId', 'lastName', 'firstName', 'points'])
    .select(['instructorOfRecord', 'discontinuedOn', 'lastDay'])
    .where('classId', 'in', ids)
    .orderBy('assignments.id')
    .execute();
  const byClass = groupBy(assignments, (each) => each.classId);
  return classes.map((section) => {
    const own = byClass.get(section.id) ?? [];
    const teaching = own.filter((each) => !each.discontinuedOn);
    const instructors = [...groupBy(teaching, (each) => each.employeeId)].map(([employeeId, parts]) => ({
      employeeId,
      name: employeeName(parts[0]),
      points: sumOf(parts, (part) => part.points),
      instructorOfRecord: parts[0].instructorOfRecord === 1,
      lastDay: parts[0].lastDay,
    }));
    const assigned = sumOf(own, (each) => each.points);
    const listing = crossListing(section);
    const left = notBelowZero(minus(minus(section.points, assigned), listing.assignedElsewhere));
    return { ...section, ...listing, instructors, assigned, left };
  });
}

export interface ClassView extends StaffedClass {
  readonly qualName: string;
}

/** One class of any qual: a team may reach across departments. */
export async function classView(context: Context, key: ClassKey): Promise<ClassView> {
  requireRole(context.actor, VIEWERS);
  await requireAccessibleTerm(context, key.term);
  const section = await classTaughtIn(context, key);
  const [staffed] = (await withStaff(context, [section])) as [StaffedClass];
  return { ...staffed, qualName: (await requireKnownQual(context, section.qual)).name };
}

interface QualClasses {
  readonly qual: Qual;
  readonly classes: readonly StaffedClass[];
}

/** Every class that the qual teaches in the term, by campus and reference. */
export async function qualClasses(context: Context, keys: QualTerm): Promise<QualClasses> {
  const qual = await openQual(context, keys);
  const classes = await context.db
    .selectFrom('classes')
    .selectAll()
    .where('qual', '=', keys.qual)
    .where('term', '>=', termOf(academicYearOf(keys.term), 1))
    .where('term', '<=', keys.term)
    .where('endTerm', '>=', keys.term)
    .orderBy('campus')
    .orderBy('reference')
    .execute();
  return { qual, classes: await withStaff(context, classes) };
}

export const isCancelled = ({ status }: Class): boolean => status === 'cancelled';

export const needsInstructor = (section: StaffedClass): boolean =>
  section.instructors.length === 0 && !isCancelled(section) && section.leads && !section.taughtElsewhere;

interface ClassRow extends StaffedClass {
  readonly instructor: ClassInstructor | null;
}

/** A line for each instructor of each class, and one for a class that has none. */
export const linesOf = (classes: readonly StaffedClass[]): ClassRow[] =>
  classes.flatMap((section) =>
    (section.instructors.length > 0 ? section.instructors : [null]).map((instructor) => ({
      ...section,
      instructor,
    })),
  );

export function explainAssigned({
  instructors,
  assigned,
  assignedElsewhere,
  points,
  left,
}: ClassView): Explanation {
  const taught = sumOf(instructors, (each) => each.points);
  const kept = minus(assigned, taught);
  return [
    table([
      ...instructors.map((each) => [show(each.points), each.name]),
      ...(kept > 0 ? [[show(kept), 'kept by discontinued assignments']] : []),
      ...(assignedElsewhere > 0 ? [[show(assignedElsewhere), 'under its other listings']] : []),
      [show(plus(assigned, assignedElsewhere)), `of the class's ${show(points)}, which leaves ${show(left)}`],
    ]),
  ];
}

interface StaffLine {
  readonly employeeId: string;
  readonly name: string;
  readonly rpa: Rpa | null;
  /** The employee's points in the qual and term, on their first line only. */
  readonly points: Points | null;
}

/** Everyone with an RPA or an assignment in the qual and term: a line for each RPA, by name from `lastName` on. */
export async function qualStaff(
  context: Context,
  { lastName, ...keys }: QualTerm & { readonly lastName: string | null },
): Promise<{ qual: Qual; lines: StaffLine[] }> {
  const { db } = context;
  const qual = await openQual(context, keys);
  const inForce = await inForceDuring(context, keys.term, await listRpas(context, { qual: keys.qual }));
  const rpas = groupBy(inForce, (rpa) => rpa.employeeId);
  const totals = await db
    .selectFrom('assignments')
    .select(['employeeId', ({ fn }) => fn.sum<Points>('points').as('points')])
    .where((where) => where.and(keys))
    .where('taskType', 'is not', 'B')
    .groupBy('employeeId')
    .execute();
  const assigned = new Map(totals.map((total) => [total.employeeId, total.points]));
  const employees = await db
    .selectFrom('employees')
    .select(['employeeId', 'lastName', 'firstName'])
    .where('employeeId', 'in', [...new Set([...rpas.keys(), ...assigned.keys()])])
    .where('searchKey', '>=', searchKey(lastName ?? ''))
    .orderBy('searchKey')
    .orderBy('employeeId')
    .execute();
  const lines = employees.flatMap(({ employeeId, ...names }) =>
    (rpas.get(employeeId) ?? [null]).map((rpa, index) => ({
      employeeId,
      name: employeeName(names),
      rpa,
      points: index === 0 ? (assigned.get(employeeId) ?? points(0)) : null,
    })),
  );
  return { qual, lines };
}

interface WithoutRpa {
  readonly employeeId: string;
  readonly name: string;
  readonly qual: string;
  readonly payClass: RosterClass;
  readonly glCode: string;
  /** A class's reference or a task's code. */
  readonly reference: string;
  /** In the periods that no RPA covers. */
  readonly points: Points;
  readonly firstPeriod: Period;
}

/** The shares still to be paid or banked in a period for which their job has no RPA, also those of earlier terms. */
function sharesWithoutRpa(
  { db }: Context,
  { qual, term }: QualTerm,
): SelectQueryBuilder<Tables, 'assignments' | 'portions' | 'shares' | 'payPeriods', object> {
  return (
    db
      .selectFrom('assignments')
      // Cross joins fix the order: one qual's assignments are far fewer than one period's shares.
      .crossJoin('portions')
      .crossJoin('shares')
      .innerJoin('payPeriods', 'payPeriods.period', 'shares.period')
      .whereRef('portions.assignmentId', '=', 'assignments.id')
      .whereRef('shares.portionId', '=', 'portions.id')
      .where('assignments.qual', '=', qual)
      .where('assignments.term', '<=', term)
      .where('released', '=', 0)
      .where('rosterLineId', 'is', null)
      .where((where) => where.not(shareHasRpa(where)))
  );
}

/** The qual's assignments whose points wait for an RPA, by name. */
export async function missingRpas(
  context: Context,
  keys: QualTerm,
): Promise<{ qual: Qual; rows: WithoutRpa[] }> {
  const qual = await openQual(context, keys);
  const shares = await sharesWithoutRpa(context, keys)
    .innerJoin('employees', 'employees.employeeId', 'assignments.employeeId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignmentId', 'employees.employeeId', 'lastName', 'firstName', 'reference', 'taskCode'])
    .select(['portions.payClass', 'portions.glCode', 'shares.period', 'shares.points'])
    .orderBy('employees.searchKey')
    .orderBy('employees.employeeId')
    .orderBy('shares.period')
    .orderBy('assignmentId')
    .execute();
  const rows = [...groupBy(shares, (share) => share.assignmentId).values()].map((own) => {
    const [first] = own;
    return {
      employeeId: first.employeeId,
      name: employeeName(first),
      qual: keys.qual,
      payClass: first.payClass,
      glCode: first.glCode,
      reference: first.reference ?? first.taskCode ?? PAY_OUT,
      points: sumOf(own, (share) => share.points),
      firstPeriod: first.period,
    };
  });
  return { qual, rows };
}
