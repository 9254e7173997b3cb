import type { Row } from '#db/rows';
import { smallQuery } from '#db/statements';
import type { Day } from '#values/day';
import type { Points } from '#values/hundredths';
import type { Term } from '#values/term';
import { requireRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { type InstructorTerm, instructorTerm, payOfWork, portionsInTerms } from './totals.ts';
import type { Class } from '../records/types.ts';
import { VIEWERS } from '../roles.ts';
import type { Meetings } from './clashes.ts';

export interface CourseAssignment
  extends
    Meetings,
    Pick<Class, 'campus' | 'reference' | 'course' | 'title' | 'room' | 'status'>,
    Pick<Row<'assignments'>, 'qual' | 'points' | 'changedOn'> {
  readonly assignmentId: number;
  readonly glCode: string;
  /** The class's own, which all its instructors share. */
  readonly classPoints: Points;
  readonly teamTaught: boolean;
  readonly instructorOfRecord: boolean;
  /** Designated for pay or the bank. */
  readonly overloadPoints: Points;
}

interface InstructorCourses extends InstructorTerm {
  readonly courses: readonly CourseAssignment[];
}

const classesInTerm = smallQuery((db, employeeId: string, term: Term) =>
  db
    .selectFrom('assignments')
    .innerJoin('classes', 'classes.id', 'assignments.classId')
    .select(['assignments.id as assignmentId', 'assignments.qual', 'assignments.term', 'assignments.points'])
    .select(['teamTaught', 'instructorOfRecord', 'changedOn'])
    .select(['campus', 'reference', 'course', 'title', 'status', 'classes.points as classPoints'])
    .select(['startDate', 'endDate', 'days', 'startTime', 'endTime', 'room', 'crossList'])
    .where('employeeId', '=', employeeId)
    .where('assignments.term', '=', term)
    .where('discontinuedOn', 'is', null)
    .orderBy('campus')
    .orderBy('reference'),
);

/** An instructor's whole term in every qual. */
export async function instructorCourses(
  context: Context,
  employeeId: string,
  term: Term,
): Promise<InstructorCourses> {
  const instructor = await instructorTerm(context, employeeId, term);
  const portions = await portionsInTerms(context.db, employeeId, term);
  const rows = await classesInTerm(context.db, employeeId, term);
  const courses = rows.map((row) => {
    const own = portions.filter((portion) => portion.assignmentId === row.assignmentId);
    const { glCode, designated: overloadPoints } = payOfWork(own, true);
    const flags = { teamTaught: row.teamTaught === 1, instructorOfRecord: row.instructorOfRecord === 1 };
    return { ...row, ...flags, glCode, overloadPoints };
  });
  return { ...instructor, courses };
}

interface ListedAssignment extends Pick<Class, 'term' | 'campus' | 'reference'> {
  readonly employeeId: string;
  readonly points: Points;
  readonly instructorOfRecord: boolean;
  readonly classCancelled: boolean;
  readonly firstDay: Day | null;
  readonly lastDay: Day | null;
}

/** Class assignments in the user's quals, as `storeAssignment` takes them: both summers of a class in one row. */
export async function* eachAssignment({ db, actor }: Context, term?: Term): AsyncGenerator<ListedAssignment> {
  requireRole(actor, VIEWERS);
  const key = [
    'classes.term',
    'campus',
    'reference',
    'employeeId',
    'assignments.qual',
    'instructorOfRecord',
    'classes.status',
    'firstDay',
    'lastDay',
  ] as const;
  const all = db
    .selectFrom('assignments')
    .innerJoin('classes', 'classes.id', 'assignments.classId')
    .select(key)
    .select(({ fn }) => fn.sum<Points>(fn.coalesce('wholePoints', 'assignments.points')).as('points'))
    .where('discontinuedOn', 'is', null)
    .groupBy(key)
    .orderBy('classes.term')
    .orderBy('campus')
    .orderBy('reference')
    .orderBy('employeeId');
  for await (const { status, ...row } of (term ? all.where('classes.term', '=', term) : all).stream()) {
    if (worksInQual(actor, row.qual))
      yield {
        ...row,
        instructorOfRecord: row.instructorOfRecord === 1,
        classCancelled: status === 'cancelled',
      };
  }
}
