import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import type { Day } from '#values/day';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, cents, divideHalfUp, type Hours, type Points } from '#values/hundredths';
import type { Period, Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import type { Assignment } from '../assignments/assignment.ts';
import { addUp, payOfWork, type PayOfWork, termsOfYear, type Totals } from '../assignments/totals.ts';
import { loadCalendar, periodIn, type PeriodState, shareState } from '../distribution/period-states.ts';
import { employeeName } from '../records/employees.ts';
import { readScope, type Scope } from '../records/report-scope.ts';
import type { Class, Employee } from '../records/types.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';
import { taskTitle } from '../tasks/views.ts';

export interface TermAndScope {
  readonly term: Term;
  /** As `scopeType` reads it. */
  readonly scope: string;
  readonly among?: Scope['among'];
}

export const scopeOf = async (context: Context, { scope, among }: TermAndScope): Promise<Scope> => ({
  ...(await readScope(context, scope)),
  among,
});

/** An assignment with all that a report says of it. */
export interface ReportedAssignment extends Assignment, PayOfWork {
  readonly employee: Employee;
  readonly name: string;
  readonly qualName: string;
  readonly section: Class | undefined;
  /** `300 100001` for a class, `Task 4.2-1` for a task. */
  readonly item: string;
  readonly title: string;
}

export const inForce = (work: ReportedAssignment): boolean => work.discontinuedOn === null;

/** Undefined for everyone. */
export const idsIn = ({ employeeId, among }: Scope): readonly string[] | undefined =>
  employeeId ? [employeeId] : among;

export async function employeesIn({ db }: Context, scope: Scope): Promise<Employee[]> {
  const ids = idsIn(scope);
  const all = db.selectFrom('employees').selectAll().orderBy('searchKey').orderBy('employeeId');
  return (ids ? all.where('employeeId', 'in', ids) : all).execute();
}

/** Leaves out pay-outs from the bank, which are stored as assignments but are not work. */
export function assignmentsIn(
  { db }: Context,
  terms: readonly Term[],
  ids?: readonly string[],
): SelectQueryBuilder<Tables, 'assignments', object> {
  const all = db
    .selectFrom('assignments')
    .where('assignments.term', 'in', terms)
    .where('taskType', 'is distinct from', 'B');
  return ids ? all.where('assignments.employeeId', 'in', ids) : all;
}

/** The terms' assignments in every qual, discontinued ones too, by name and then classes before tasks. */
export async function loadWork(
  context: Context,
  terms: readonly Term[],
  scope: Scope,
): Promise<ReportedAssignment[]> {
  const held = assignmentsIn(context, terms, idsIn(scope));
  // Read first, so that whatever another process adds meanwhile is left out whole.
  const assignments = await held
    .leftJoin('taskCodes', 'taskCodes.code', 'assignments.taskCode')
    .selectAll('assignments')
    .select('taskCodes.description as category')
    .orderBy('assignments.id')
    .execute();
  const portions = groupBy(
    await held
      .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
      .selectAll('portions')
      .orderBy('assignmentId')
      .orderBy('kind')
      .orderBy('bankRate')
      .execute(),
    (portion) => portion.assignmentId,
  );
  const classes = await held.innerJoin('classes', 'classes.id', 'classId').selectAll('classes').execute();
  const sections = new Map<number | null, Class>(classes.map((section) => [section.id, section]));
  const byEmployee = groupBy(assignments, (assignment) => assignment.employeeId);

  return (await employeesIn(context, scope)).flatMap((employee) => {
    const own = (byEmployee.get(employee.employeeId) ?? []).map(
      ({ category, ...assignment }): ReportedAssignment => {
        const section = sections.get(assignment.classId);
        return {
          ...assignment,
          employee,
          name: employeeName(employee),
          qualName: scope.qualName(assignment.qual),
          section,
          item: section
            ? `${section.campus} ${section.reference}`
            : `Task ${assignment.taskCode}-${assignment.taskSequence}`,
          title: section
            ? `${section.course} ${section.title}`
            : taskTitle({ category: category ?? '', description: assignment.description }),
          ...payOfWork(portions.get(assignment.id) ?? [], section !== undefined),
        };
      },
    );
    return sortedBy(own, (work) => [work.term, work.item]);
  });
}

/** The term's assignments that are charged to the scope, by qual and name. */
export async function workCharged(context: Context, asked: TermAndScope): Promise<ReportedAssignment[]> {
  const scope = await scopeOf(context, asked);
  const all = await loadWork(context, [asked.term], scope);
  return byQual(all.filter((work) => scope.covers(work.qual, work.employeeId)));
}

export interface WorkShare {
  readonly period: Period;
  readonly checkDate: Day;
  readonly points: Points;
  readonly state: PeriodState;
  /** At the rates that were signed for, before any absence. Zero until then. */
  readonly gross: Cents;
}

/** The distribution of each of the term's assignments, by assignment and in order of period. */
export async function sharesOfWork(
  context: Context,
  { term, among }: TermAndScope,
): Promise<Map<number, WorkShare[]>> {
  const shares = await assignmentsIn(context, [term], among)
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .innerJoin('shares', 'shares.portionId', 'portions.id')
    .leftJoin('rosterLines', 'rosterLines.id', 'shares.rosterLineId')
    .selectAll('shares')
    .select(['assignmentId', 'hourlyRate'])
    .select(({ selectFrom }) =>
      selectFrom('lineParts')
        .select(({ eb, fn, ref }) =>
          fn
            .sum<number>(eb('lineParts.hours', '*', ref('lineParts.hourlyRate').$castTo<Hours>()))
            .as('worth'),
        )
        .whereRef('lineParts.rosterLineId', '=', 'shares.rosterLineId')
        .whereRef('lineParts.portionId', '=', 'shares.portionId')
        .as('worth'),
    )
    .orderBy('shares.period')
    .orderBy('portionId')
    .execute();
  const calendar = await loadCalendar(context);
  const dated = shares.map((share) => {
    const period = periodIn(calendar, share.period);
    const gross = cents(
      divideHalfUp(share.worth ?? share.points * HOURS_A_POINT * (share.hourlyRate ?? 0), 100),
    );
    return { ...share, gross, checkDate: period.checkDate, state: shareState(share, period) };
  });
  return groupBy(dated, (share) => share.assignmentId);
}

/** Someone whom a report covers. */
export interface ListedEmployee {
  readonly employee: Employee;
  readonly employeeId: string;
  readonly name: string;
  readonly payClass: Employee['payClass'];
  /** Where they are listed: their home qual, or if that is outside the scope, the first there that they work in. */
  readonly qual: string;
  readonly qualName: string;
}

/** An employee under the qual to list them in, given their assignments. Undefined for someone outside the scope. */
export function listedIn(
  scope: Scope,
  employee: Employee,
  work: readonly { readonly qual: string }[],
): ListedEmployee | undefined {
  const { employeeId, homeQual, payClass } = employee;
  const quals = [...(homeQual ? [homeQual] : []), ...work.map(({ qual }) => qual).sort(), ''];
  const qual = quals.find((each) => scope.covers(each, employeeId));
  if (qual === undefined) return undefined;
  return {
    employee,
    employeeId,
    name: employeeName(employee),
    payClass,
    qual,
    qualName: scope.qualName(qual),
  };
}

export const byQual = <Row extends { readonly qual: string }>(rows: readonly Row[]): Row[] =>
  sortedBy(rows, (row) => [row.qual]);

/** Over all quals, since load and limits belong to the employee. */
export interface Workload extends ListedEmployee {
  readonly load: Points;
  readonly totals: Totals;
  /** In the term, discontinued assignments too. */
  readonly work: readonly ReportedAssignment[];
  readonly yearsWork: readonly ReportedAssignment[];
}

/** By name, everyone whose home is in the scope or who works in it during the term, or else during its year. */
export async function workloads(
  context: Context,
  asked: TermAndScope,
  during: 'term' | 'year' = 'term',
): Promise<Workload[]> {
  const [{ term }, scope] = [asked, await scopeOf(context, asked)];
  const byEmployee = groupBy(await loadWork(context, termsOfYear(term), scope), (work) => work.employeeId);
  return (await employeesIn(context, scope)).flatMap((employee) => {
    const yearsWork = byEmployee.get(employee.employeeId) ?? [];
    const work = yearsWork.filter((each) => each.term === term);
    const listed = listedIn(scope, employee, during === 'term' ? work : yearsWork);
    if (!listed) return [];
    const totals = addUp(context, employee, term, yearsWork);
    return { ...listed, load: totals.load, totals, work, yearsWork };
  });
}
