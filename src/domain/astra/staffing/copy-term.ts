// Proposes a term's instructors from an earlier term's. References change, so classes are matched by what they are.
import { findRows } from '#db/rows';
import { inBatches } from '#db/statements';
import { groupBy, listOf, sortedBy } from '#values/groups';
import { formatHundredths as show, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { academicYearOf, seasonOf, type Term, termOf } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { type ClassRequest, isPaidByThePoint, pointsByTerm } from '../assignments/assign-class.ts';
import { meetAtOnce, meetingOf } from '../assignments/clashes.ts';
import { wholeOf } from '../assignments/days.ts';
import { limitsOf } from '../assignments/limits.ts';
import { addUp, type CountedAssignment, payOfWork, termsOfYear } from '../assignments/totals.ts';
import { currentTerm, requireAccessibleTerm } from '../records/calendar.ts';
import { employeeName } from '../records/employees.ts';
import { ALL, readScope } from '../records/report-scope.ts';
import { chooseRpa } from '../records/rpas.ts';
import { type Class, type Employee, PART_TIME_PAY, type Rpa } from '../records/types.ts';
import { type ReportedClass, staffedClasses } from '../reporting/classes.ts';
import { loadWork } from '../reporting/workloads.ts';
import { CLERKS } from '../roles.ts';
import { shareOut } from './share-out.ts';
import type { Proposal } from './proposals.ts';

export interface CopyRequest {
  /** A qual, a division, a campus or all. */
  readonly scope: string;
  readonly term: Term;
  /** Blank is the same term of the year before. */
  readonly from: Term | null;
}

export interface ProposedAssignment extends Proposal {
  readonly course: string;
  readonly meets: string;
  readonly name: string;
  /** Null when the term has no such class. */
  readonly request: (ClassRequest & { readonly points: Points }) | null;
}

export interface Copy {
  readonly from: Term;
  readonly proposals: readonly ProposedAssignment[];
}

/** The first term after this one that has classes, and otherwise this one. */
export async function termToStaff(context: Context): Promise<Term> {
  const current = await currentTerm(context);
  const later = context.db.selectFrom('classes').select('term').where('term', '>', current);
  return (await later.orderBy('term').limit(1).executeTakeFirst())?.term ?? current;
}

interface Teacher {
  readonly employee: Employee;
  readonly points: Points;
  readonly instructorOfRecord: boolean;
}

/** Those who taught the class to its end. Of a class over both summers, the points are summer A's. */
const teachersOf = ({ instructors, endDate }: ReportedClass): Teacher[] =>
  instructors
    .filter(({ lastDay }) => (lastDay ?? endDate) >= endDate)
    .map((each) => ({
      employee: each.employee,
      points: wholeOf(each),
      instructorOfRecord: each.instructorOfRecord === 1,
    }));

const slotOf = ({ course, campus, days, startTime }: Class): string =>
  [course, campus, days, startTime].join();
const isStaffed = (section: ReportedClass): boolean =>
  section.instructors.length > 0 || section.taughtElsewhere;

const sharesTeacher = (earlier: ReportedClass, { instructors, others }: ReportedClass): boolean =>
  [...instructors, ...others.flatMap((listing) => listing.assignments)].some(({ employeeId }) =>
    teachersOf(earlier).some(({ employee }) => employee.employeeId === employeeId),
  );

/**
 * Pairs the classes of one course and hour. One that has its teacher again is paired first, so that copying a second
 * time gives nobody a second class.
 */
function pairUp(
  earlier: readonly ReportedClass[],
  classes: readonly ReportedClass[],
): Map<ReportedClass, ReportedClass> {
  const preferences: ((source: ReportedClass, section: ReportedClass) => boolean)[] = [
    sharesTeacher,
    (source, section) => !isStaffed(section) && source.qual === section.qual && source.room === section.room,
    (_, section) => !isStaffed(section),
    () => true,
  ];
  const pairs = new Map<ReportedClass, ReportedClass>();
  const free = [...classes];
  for (const suits of preferences) {
    for (const source of earlier.filter((each) => !pairs.has(each))) {
      const index = free.findIndex((section) => suits(source, section));
      const [section] = index < 0 ? [] : free.splice(index, 1);
      if (section) pairs.set(source, section);
    }
  }
  return pairs;
}

/** An employee's year in every qual. It grows by each proposal, so that the later ones are checked against it. */
interface Workload {
  readonly classes: Class[];
  readonly work: CountedAssignment[];
  readonly rpas: readonly Rpa[];
  readonly ownLimits: ReadonlyMap<string, Points>;
}

async function loadWorkloads(
  context: Context,
  term: Term,
  employeeIds: readonly string[],
): Promise<Map<string, Workload>> {
  const years = await loadWork(context, termsOfYear(term), await readScope(context, ALL));
  const work = groupBy(years, (each) => each.employeeId);
  const workloads = new Map<string, Workload>();
  for (const batch of inBatches([...new Set(employeeIds)])) {
    const rpas = groupBy(await findRows(context.db, 'rpas', { employeeId: batch }), (rpa) => rpa.employeeId);
    const limits = await findRows(context.db, 'employeeLimits', {
      employeeId: batch,
      year: academicYearOf(term),
    });
    for (const employeeId of batch) {
      const own = work.get(employeeId) ?? [];
      workloads.set(employeeId, {
        classes: own.flatMap(({ section, discontinuedOn }) =>
          section && !discontinuedOn && section.status !== 'cancelled' ? section : [],
        ),
        work: own,
        rpas: rpas.get(employeeId) ?? [],
        ownLimits: new Map(
          limits.flatMap((each) => (each.employeeId === employeeId ? [[each.kind, each.points]] : [])),
        ),
      });
    }
  }
  return workloads;
}

/** Adds the class to the workload unless it passes a limit, and says what stands in its way. */
function tryAdding(
  context: Context,
  workload: Workload,
  { employee, points }: Teacher,
  section: Class,
): string[] {
  const paidWhole = isPaidByThePoint(employee);
  const added = [...pointsByTerm(section, points)].map(([term, share]) => ({
    ...payOfWork([], true),
    ...{ term, points: share, paidWhole, taskType: null, keptLoad: null },
  }));
  const passed = limitsOf(employee).find((limit) =>
    added.some(({ term }) => {
      const total = limit.counted(addUp(context, employee, term, [...workload.work, ...added]));
      const most = workload.ownLimits.get(limit.kind) ?? context.setting(limit.usual);
      return total > most && total > limit.counted(addUp(context, employee, term, workload.work));
    }),
  );
  const clash = workload.classes.find((other) => meetAtOnce(section, other));
  const { qual, startDate: beginDate, endDate } = section;
  const job = { employeeId: employee.employeeId, qual, beginDate, endDate, ...PART_TIME_PAY };
  if (!passed) {
    workload.work.push(...added);
    workload.classes.push(section);
  }
  return [
    ...(passed ? [`Over ${passed.label} limit`] : []),
    ...(clash ? [`Clash ${clash.reference}`] : []),
    ...(paidWhole && !chooseRpa(workload.rpas, job) ? ['No RPA'] : []),
  ];
}

/** Points that were cut or overridden are not carried over, and the person should know. */
function unusualPoints(source: ReportedClass): string[] {
  const had = sumOf(teachersOf(source), (each) => each.points);
  const usual = pointsByTerm(source, source.points).get(source.term) ?? source.points;
  return had === usual ? [] : [`Had ${show(had)} of ${show(usual)}`];
}

async function classesOf(context: Context, term: Term, scope: string): Promise<ReportedClass[]> {
  return (await listOf(staffedClasses(context, { term, scope }))).filter((section) => section.term === term);
}

async function checkRequest(context: Context, { scope, term }: CopyRequest, from: Term): Promise<void> {
  requireRole(context.actor, CLERKS);
  await requireAccessibleTerm(context, term);
  if (term < (await currentTerm(context)))
    refuse(`Term ${term} is over. Assign its classes one by one`, 'term');
  if (from >= term) refuse(`Enter a term before ${term}`, 'from');
  if ((await readScope(context, scope)).employeeId)
    refuse('Enter a qual, division, campus or A for all', 'scope');
}

/** Stores nothing. An instructor who already has the matching class is left out. */
export async function proposeCopy(context: Context, asked: CopyRequest): Promise<Copy> {
  const { scope, term } = asked;
  const from = asked.from ?? termOf(academicYearOf(term) - 1, seasonOf(term));
  await checkRequest(context, asked, from);
  const classes = groupBy(await classesOf(context, term, scope), slotOf);
  if (classes.size === 0) refuse(`${scope} has no classes in ${term}. Load the schedule first`, 'term');
  const earlier = (await classesOf(context, from, scope)).filter((each) => teachersOf(each).length > 0);
  if (earlier.length === 0) refuse(`${scope} has no assignments in ${from}`, 'from');
  const pairs = new Map(
    [...groupBy(earlier, slotOf)].flatMap(([slot, own]) => [...pairUp(own, classes.get(slot) ?? [])]),
  );
  const employeeIds = earlier.flatMap(({ instructors }) => instructors.map((each) => each.employeeId));
  const workloads = await loadWorkloads(context, term, employeeIds);
  const proposedListings = new Map<string | null, number>();

  function barTo(employee: Employee, source: ReportedClass, section: ReportedClass): string | undefined {
    if (employee.status !== 'active') return 'Inactive';
    if (isStaffed(section) && !sharesTeacher(source, section)) return 'Already staffed';
    if (section.taughtElsewhere || (proposedListings.get(section.crossList) ?? section.id) !== section.id)
      return 'Cross-listed';
    return undefined;
  }

  function propose(source: ReportedClass, teacher: Teacher, teamTaught: boolean): ProposedAssignment[] {
    const { employee, points, instructorOfRecord } = teacher;
    const { employeeId } = employee;
    const line = { course: source.course, meets: meetingOf(source), name: employeeName(employee) };
    const [section, workload] = [pairs.get(source), workloads.get(employeeId)];
    if (!section || !workload)
      return [{ ...line, request: null, obstacles: ['No such class'], barred: true }];
    if (section.instructors.some((each) => each.employeeId === employeeId)) return [];
    const { campus, reference } = section;
    const request = { term, campus, reference, employeeId, points, teamTaught, instructorOfRecord };
    const bar = barTo(employee, source, section);
    if (bar) return [{ ...line, request, obstacles: [bar], barred: true }];
    if (section.crossList) proposedListings.set(section.crossList, section.id);
    const obstacles = [...tryAdding(context, workload, teacher, section), ...unusualPoints(source)];
    return [{ ...line, request, obstacles, barred: false }];
  }

  const proposals = sortedBy(earlier, (each) => [each.qual, each.course]).flatMap((source) => {
    // The class's points may have changed, so a team shares today's as it shared the earlier ones.
    const team = shareOut((pairs.get(source) ?? source).points, teachersOf(source));
    return team.flatMap((teacher) => propose(source, teacher, team.length > 1));
  });
  return { from, proposals };
}
