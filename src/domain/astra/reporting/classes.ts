import { findRows } from '#db/rows';
import { inBatchesOf } from '#values/batches';
import { addDays, type Day, earlier, later, weekdayOf } from '#values/day';
import { groupBy } from '#values/groups';
import { minus, notBelowZero, plus, type Points, points, sumOf } from '#values/hundredths';
import { Packed } from '#values/packed';
import { academicYearOf, type Term, termOf } from '#values/term';
import type { Context } from '../../site/context.ts';
import { meetAtOnce } from '../assignments/clashes.ts';
import { type CrossListing, crossListingsOf } from '../assignments/cross-lists.ts';
import { termsOfYear } from '../assignments/totals.ts';
import { employeeName } from '../records/employees.ts';
import { readScope, type Scope } from '../records/report-scope.ts';
import type { Class } from '../records/types.ts';
import {
  byQual,
  inForce,
  type ListedEmployee,
  loadWork,
  type ReportedAssignment,
  type TermAndScope,
  workCharged,
  workloads,
} from './workloads.ts';

const CLASSES_AT_ONCE = 500;

export interface ReportedClass extends Class, CrossListing {
  readonly qualName: string;
  /** The term's assignments that are in force. */
  readonly instructors: readonly ReportedAssignment[];
  /** Points that nobody has been given, or paid before being discontinued. Only a class's leading listing has any. */
  readonly unassigned: Points;
}

/** By qual, the classes that run in the term and are not cancelled. An employee's scope is the classes they teach. */
export async function* staffedClasses(
  context: Context,
  { term, scope: typed }: TermAndScope,
): AsyncGenerator<ReportedClass> {
  const scope = await readScope(context, typed);
  const running = context.db
    .selectFrom('classes')
    .selectAll()
    .where('term', '>=', termOf(academicYearOf(term), 1))
    .where('term', '<=', term)
    .where('endTerm', '>=', term)
    .where('status', '<>', 'cancelled')
    .orderBy('qual')
    .orderBy('campus')
    .orderBy('reference');
  for (const classes of inBatchesOf(CLASSES_AT_ONCE, await Packed.from(running.stream())))
    yield* await withStaff(context, term, scope, classes);
}

async function withStaff(
  context: Context,
  term: Term,
  scope: Scope,
  classes: readonly Class[],
): Promise<ReportedClass[]> {
  const classId = classes.map(({ id }) => id);
  const among = [
    ...new Set((await findRows(context.db, 'assignments', { classId })).map((each) => each.employeeId)),
  ];
  const everyones = await loadWork(context, termsOfYear(term), { ...scope, employeeId: null, among });
  const byClass = groupBy(everyones, (work) => work.classId);
  const crossListing = await crossListingsOf(context, classes);
  return classes.flatMap((section) => {
    const held = byClass.get(section.id) ?? [];
    const instructors = held.filter((work) => work.term === term && inForce(work));
    const asked = instructors.find((work) => work.employeeId === scope.employeeId);
    if (!scope.covers(section.qual, asked?.employeeId)) return [];
    const listing = crossListing(section);
    const assigned = plus(
      sumOf(held, (work) => work.points),
      listing.assignedElsewhere,
    );
    const unassigned = listing.leads ? notBelowZero(minus(section.points, assigned)) : points(0);
    return { ...section, ...listing, qualName: scope.qualName(section.qual), instructors, unassigned };
  });
}

export type Teaching = ReportedAssignment & { readonly section: Class };

export const isTeaching = (work: ReportedAssignment): work is Teaching =>
  work.section !== undefined && inForce(work);

/** Assignments that still stand on a cancelled class, with no last day. */
export async function teachingCancelled(context: Context, asked: TermAndScope): Promise<Teaching[]> {
  return (await workCharged(context, asked))
    .filter(isTeaching)
    .filter(({ section, lastDay }) => section.status === 'cancelled' && !lastDay);
}

export async function classesLackingStaff(context: Context, asked: TermAndScope): Promise<ReportedClass[]> {
  const lacking: ReportedClass[] = [];
  for await (const section of staffedClasses(context, asked)) {
    const { unassigned, instructors, leads, taughtElsewhere } = section;
    if (unassigned > 0 || (instructors.length === 0 && leads && !taughtElsewhere)) lacking.push(section);
  }
  return lacking;
}

interface EmptyClass extends Pick<Class, 'campus' | 'reference' | 'course' | 'qual' | 'points'> {
  readonly qualName: string;
  readonly employeeId: string;
  readonly name: string;
  readonly teamTaught: boolean;
}

/** Assignments to classes that have nobody enrolled. A class whose enrollment is not on file is not among them. */
export async function teachingNobody(
  context: Context,
  { term, scope: typed }: TermAndScope,
): Promise<EmptyClass[]> {
  const scope = await readScope(context, typed);
  const rows = await context.db
    .selectFrom('assignments')
    .innerJoin('classes', 'classes.id', 'classId')
    .innerJoin('employees', 'employees.employeeId', 'assignments.employeeId')
    .select(['campus', 'reference', 'course', 'assignments.qual', 'assignments.points', 'teamTaught'])
    .select(['employees.employeeId', 'lastName', 'firstName', 'classes.id', 'classes.term', 'crossList'])
    .where('assignments.term', '=', term)
    .where('discontinuedOn', 'is', null)
    .where('enrolled', '=', 0)
    .where('classes.status', '<>', 'cancelled')
    .orderBy('assignments.qual')
    .orderBy('reference')
    .orderBy('assignments.id')
    .execute();
  const crossListing = await crossListingsOf(context, rows);
  return rows
    .filter((row) => scope.covers(row.qual, row.employeeId))
    .filter((row) =>
      crossListing(row).others.every((each) => each.enrolled === 0 || each.status === 'cancelled'),
    )
    .map((row) => ({
      ...row,
      name: employeeName(row),
      qualName: scope.qualName(row.qual),
      teamTaught: row.teamTaught === 1,
    }));
}

const LETTERS_FROM_SUNDAY = 'UMTWRFS';

export const meetsOn = ({ days }: Class, day: Day): boolean =>
  days?.includes(LETTERS_FROM_SUNDAY.charAt(weekdayOf(day))) ?? false;

/** The first day on which both meet at once. */
function firstClash(first: Class, second: Class): Day | undefined {
  if (!meetAtOnce(first, second)) return undefined;
  const from = later(first.startDate, second.startDate);
  const until = earlier(first.endDate, second.endDate);
  return Array.from(LETTERS_FROM_SUNDAY, (_, offset) => addDays(from, offset)).find(
    (day) => day <= until && meetsOn(first, day) && meetsOn(second, day),
  );
}

export interface Conflict extends ListedEmployee {
  readonly first: Class;
  readonly second: Class;
  readonly day: Day;
}

/** Each pair of one instructor's classes that meet at once, of which one at least is in the term. */
export async function scheduleConflicts(context: Context, asked: TermAndScope): Promise<Conflict[]> {
  return byQual(await workloads(context, asked)).flatMap(({ yearsWork, ...instructor }) => {
    const taught = yearsWork.filter(isTeaching).map((work) => work.section);
    const classes = [...new Set(taught)].filter((section) => section.status !== 'cancelled');
    const inTerm = (section: Class): boolean => section.term <= asked.term && asked.term <= section.endTerm;
    return classes.flatMap((first, index) =>
      classes.slice(index + 1).flatMap((second) => {
        const day = inTerm(first) || inTerm(second) ? firstClash(first, second) : undefined;
        return day ? { ...instructor, first, second, day } : [];
      }),
    );
  });
}
