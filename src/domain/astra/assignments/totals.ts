import type { Row } from '#db/rows';
import { smallQuery } from '#db/statements';
import { least, minus, plus, type Points, points, sumOf } from '#values/hundredths';
import { sumsOf } from '#values/sums';
import { academicYearOf, type Term, termOf } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { contractLoad, requireEmployee } from '../records/employees.ts';
import { findQual } from '../records/quals.ts';
import { type Employee, GL_CODES } from '../records/types.ts';
import { VIEWERS } from '../roles.ts';

/** An employee's points in a term or a year. `inLoad`, `overload`, `partTime` and `administrative` make up `total`. */
export interface PointTotals {
  readonly inLoad: Points;
  readonly overload: Points;
  readonly partTime: Points;
  readonly administrative: Points;
  readonly total: Points;
  /** The part of `overload` that is designated for pay or the bank. */
  readonly designated: Points;
}

export interface Totals {
  readonly term: PointTotals;
  readonly year: PointTotals;
  /** The term that `term` adds up. */
  readonly asked: Term;
  /** The contract load in that term. */
  readonly load: Points;
  /** Fall, spring, summer A and summer B. */
  readonly seasons: readonly PointTotals[];
}

/** How an assignment is paid, which its portions tell. */
export interface PayOfWork {
  readonly glCode: string;
  /** True when all its points are paid by the point, as a part-timer's class is. */
  readonly paidWhole: boolean;
  readonly forPay: Points;
  readonly forBank: Points;
  /** The overload for pay and for the bank together. */
  readonly designated: Points;
}

type PortionPoints = Pick<Row<'portions'>, 'kind' | 'points' | 'unearned' | 'glCode'>;

export function payOfWork(portions: readonly PortionPoints[], isClass: boolean): PayOfWork {
  const pointsOf = (kind: string): Points =>
    sumOf(portions, (each) => (each.kind === kind ? minus(each.points, each.unearned) : points(0)));
  const charged = portions.find((each) => each.kind === 'pay' || each.points > 0);
  const [forPay, forBank] = [pointsOf('overload'), pointsOf('bank')];
  return {
    glCode: charged?.glCode ?? (isClass ? GL_CODES.courseInLoad : GL_CODES.taskInLoad),
    paidWhole: portions.some((each) => each.kind === 'pay'),
    forPay,
    forBank,
    designated: plus(forPay, forBank),
  };
}

export type CountedAssignment = Pick<Row<'assignments'>, 'term' | 'points' | 'taskType' | 'keptLoad'> &
  PayOfWork;

function totalsOfTerm(assignments: readonly CountedAssignment[], load: Points): PointTotals {
  const pointsOf = (counts: (assignment: CountedAssignment) => boolean): Points =>
    sumOf(assignments.filter(counts), (each) => each.points);
  const towardLoad = pointsOf((each) => !each.paidWhole);
  const inLoad = least(towardLoad, load);
  return {
    inLoad,
    overload: minus(towardLoad, inLoad),
    partTime: pointsOf((each) => each.paidWhole && each.taskType !== 'A'),
    administrative: pointsOf((each) => each.paidWhole && each.taskType === 'A'),
    total: pointsOf(() => true),
    designated: sumOf(assignments, (each) => each.designated),
  };
}

export const termsOfYear = (term: Term): Term[] =>
  [1, 2, 3, 4].map((season) => termOf(academicYearOf(term), season));

const assignmentsInTerms = smallQuery((db, employeeId: string, ...terms: Term[]) =>
  db
    .selectFrom('assignments')
    .select(['id', 'term', 'points', 'taskType', 'keptLoad'])
    .where('employeeId', '=', employeeId)
    .where('term', 'in', terms),
);

export const portionsInTerms = smallQuery((db, employeeId: string, ...terms: Term[]) =>
  db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .select(['assignmentId', 'kind', 'portions.points', 'unearned', 'portions.glCode'])
    .where('employeeId', '=', employeeId)
    .where('term', 'in', terms)
    .orderBy('kind'),
);

/** Over all quals, since load and limits belong to the employee. */
export async function loadTotals(context: Context, employee: Employee, term: Term): Promise<Totals> {
  const terms = termsOfYear(term);
  const portions = await portionsInTerms(context.db, employee.employeeId, ...terms);
  const assignments = await assignmentsInTerms(context.db, employee.employeeId, ...terms);
  const counted = assignments.map((assignment) => {
    const own = portions.filter((portion) => portion.assignmentId === assignment.id);
    return { ...assignment, ...payOfWork(own, assignment.taskType === null) };
  });
  return addUp(context, employee, term, counted);
}

/** `assignments` are all of the employee's in the term's year. */
export function addUp(
  context: Context,
  employee: Employee,
  term: Term,
  assignments: readonly CountedAssignment[],
): Totals {
  const loadIn = (which: Term): Points =>
    assignments.find((each) => each.term === which && each.keptLoad !== null)?.keptLoad ??
    contractLoad(context, employee, which);
  const totalsOf = (which: Term): PointTotals =>
    totalsOfTerm(
      assignments.filter((each) => each.term === which && each.taskType !== 'B'),
      loadIn(which),
    );
  const seasons = termsOfYear(term).map(totalsOf);
  const year = sumsOf(seasons, 'inLoad', 'overload', 'partTime', 'administrative', 'total', 'designated');
  return { asked: term, load: loadIn(term), seasons, term: totalsOf(term), year };
}

/** What heads every view of one instructor's term. */
export interface InstructorTerm {
  readonly employee: Employee;
  /** The home qual and its name. */
  readonly home: string;
  readonly term: Term;
  readonly totals: Totals;
}

export async function homeOf(context: Context, { homeQual }: Employee): Promise<string> {
  const qual = homeQual ? await findQual(context, homeQual) : undefined;
  return qual ? `${qual.qual} ${qual.name}` : 'PART-TIME EMPLOYEE';
}

/** Open to the clerks of every qual, since each must see what load and limits are made of. */
export async function instructorTerm(
  context: Context,
  employeeId: string,
  term: Term,
): Promise<InstructorTerm> {
  requireRole(context.actor, VIEWERS);
  const employee = await requireEmployee(context, employeeId);
  await requireAccessibleTerm(context, term);
  const home = await homeOf(context, employee);
  return { employee, home, term, totals: await loadTotals(context, employee, term) };
}
