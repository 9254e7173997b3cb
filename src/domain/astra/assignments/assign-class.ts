import { flag } from '#db/columns';
import { formatHundredths, minus, type Points, points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change } from '../../site/context.ts';
import { loadCalendar } from '../distribution/period-states.ts';
import { schedulePortion } from '../distribution/shares.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { type ClassKey, requireClass } from '../records/classes.ts';
import { requireEmployee } from '../records/employees.ts';
import { chooseRpa, listRpas } from '../records/rpas.ts';
import type { Class, Employee } from '../records/types.ts';
import { CLERKS } from '../roles.ts';
import { assignmentsOfClass, classLabel, GL_CODES, requireRoomInClass } from './assignment.ts';
import { withinLimits } from './limits.ts';
import { makeInstructorOfRecord, markTeamTaught } from './team.ts';

export interface ClassRequest extends ClassKey {
  readonly employeeId: string;
  /** Blank takes the class's. */
  readonly points?: Points | null | undefined;
  /** A second instructor makes a team with or without this. */
  readonly teamTaught?: boolean | null | undefined;
  /** The first instructor is of record until another is marked. */
  readonly instructorOfRecord?: boolean | null | undefined;
}

export interface Assigned {
  readonly section: Class;
  readonly points: Points;
  readonly glCode: string;
  /** The assignment stands, but its points roll forward unpaid until the RPA arrives. */
  readonly missingRpa: boolean;
}

/** A class that spans both summers is split equally; summer B takes an odd hundredth. */
export function pointsByTerm({ term, endTerm }: Class, total: Points): Map<Term, Points> {
  if (endTerm === term) return new Map([[term, total]]);
  const half = points((total - (total % 2)) / 2);
  return new Map([
    [term, half],
    [endTerm, minus(total, half)],
  ]);
}

/** Full-time faculty teach within load until some of it is designated as overload. */
const isPaidByThePoint = (employee: Employee): boolean => employee.payClass !== 'J1';

async function addAssignment(
  change: Change,
  employee: Employee,
  section: Class,
  term: Term,
  share: Points,
  ofRecord: boolean,
): Promise<void> {
  const { employeeId } = employee;
  const { id } = await change.db
    .insertInto('assignments')
    .values({
      employeeId,
      term,
      qual: section.qual,
      classId: section.id,
      points: share,
      instructorOfRecord: flag(ofRecord),
      enteredOn: change.now.day,
      changedOn: change.now.day,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  change.audit(
    'add',
    `assignment ${id}`,
    `${employeeId} class ${classLabel(section)}, ${formatHundredths(share)} points`,
  );
  if (!isPaidByThePoint(employee)) return;

  const portion = await change.db
    .insertInto('portions')
    .values({ assignmentId: id, kind: 'pay', payClass: 'P1', glCode: GL_CODES.partTime, points: share })
    .returning(['id', 'points'])
    .executeTakeFirstOrThrow();
  await schedulePortion(change, { ...section, ...portion, term }, await loadCalendar(change), 'Assigned');
}

export async function assignClass(change: Change, request: ClassRequest): Promise<Assigned> {
  requireRole(change.actor, CLERKS);
  await requireAccessibleTerm(change, request.term);
  const employee = await requireEmployee(change, request.employeeId);
  const { employeeId } = employee;
  if (employee.status !== 'active') refuse('Employee is not active and takes no assignment', 'employeeId');
  const section = await requireClass(change, request);
  requireQual(change.actor, section.qual, 'reference');

  const others = await assignmentsOfClass(change, section.id);
  const own = others.find((assignment) => assignment.employeeId === employeeId);
  if (own?.discontinuedOn)
    refuse(`This assignment was discontinued on ${own.discontinuedOn}. Restore it instead`, 'reference');
  if (own) refuse(`Class ${section.reference} is already assigned to this employee`, 'reference');
  const total = request.points ?? section.points;
  await requireRoomInClass(change, section, total);

  const ofRecord = !others.some((assignment) => assignment.instructorOfRecord);
  for (const [term, share] of pointsByTerm(section, total)) {
    await withinLimits(change, employee, term, () =>
      addAssignment(change, employee, section, term, share, ofRecord),
    );
  }
  if (request.teamTaught || others.some((assignment) => !assignment.discontinuedOn))
    await markTeamTaught(change, section);
  if (request.instructorOfRecord) await makeInstructorOfRecord(change, section, employeeId);

  if (!isPaidByThePoint(employee))
    return { section, points: total, glCode: GL_CODES.courseInLoad, missingRpa: false };
  const { qual, startDate: beginDate, endDate } = section;
  const glCode = GL_CODES.partTime;
  const rpa = chooseRpa(await listRpas(change, { employeeId, qual }), {
    employeeId,
    qual,
    payClass: 'P1',
    glCode,
    beginDate,
    endDate,
  });
  return { section, points: total, glCode, missingRpa: !rpa };
}
