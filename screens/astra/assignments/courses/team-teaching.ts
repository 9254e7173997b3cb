import { spansSummers } from '#domain/astra/assignments/assign-class';
import { firstOfFullTeam, type FirstTeacher } from '#domain/astra/assignments/assignment';
import { type ClassView, classView } from '#domain/astra/qual-lists';
import { employeeName, requireEmployee } from '#domain/astra/records/employees';
import { CLERKS } from '#domain/astra/roles';
import { askYesNo, asPoints, entryList, field, tabAfter, tick, type Visit } from '#forms/kit';
import { formatHundredths as show, minus, type Points, pointsType, sumOf } from '#values/hundredths';
import { CLASS_KEYS, showClass, TEAM_PICTURE } from '../../class-parts.ts';
import { employeeField } from '../../fields.ts';
import { askSummerSplit, assignCourses } from './course-parts.ts';

const LAST_GIVER = 'team giver';

const giverKey = ({ id }: ClassView, employeeId: string, points: Points): string =>
  `${id} ${employeeId} ${points}`;

/**
 * Chooses whose points are lowered to make room for new instructors in a full class. The first instructor's are lowered
 * without asking if they hold all the class's points, or exactly what this screen last left them. Any other share may
 * have been agreed, so the operator is asked.
 */
async function giverOf(visit: Visit, section: ClassView, joining: Points): Promise<FirstTeacher | undefined> {
  const first = joining > 0 ? await firstOfFullTeam(visit.context, section) : undefined;
  if (!first) return undefined;
  const { employeeId, points, alone } = first;
  if (alone || visit.carried.get(LAST_GIVER) === giverKey(section, employeeId, points)) return first;
  if (joining >= points) return undefined;
  const name = employeeName(await requireEmployee(visit.context, employeeId));
  const agreed = await askYesNo(
    visit,
    'The class has no points left',
    [`${name} was assigned first, and has ${show(points)}.`],
    `Lower them to ${show(minus(points, joining))}?`,
  );
  return agreed ? first : undefined;
}

export default entryList({
  code: 'AO.AS.TT',
  title: 'Team Teaching Assignments',
  roles: CLERKS,
  help: `Type each further instructor's id and points on a blank line and press ENTER. Together they may not pass the
    Course Points. If the first instructor was marked Team Tch. and the class has no points left, the same ENTER
    lowers the first instructor's by as many. To lower anyone else's, use CP.

    An X under I/R makes that instructor the one of record, in place of the first. For a class over both summers,
    a window asks how the points are split.`,
  picture: TEAM_PICTURE,
  keys: CLASS_KEYS,
  load: classView,
  show: (view) => showClass(view),
  rows: (view) => view.instructors,
  identify: (instructor) => instructor.employeeId,
  inputs: {
    employeeId: employeeField,
    points: tabAfter(field('Points', pointsType)),
    instructorOfRecord: tick('I/R'),
  },
  rowValues: (instructor) => instructor,
  columns: [
    ['Employee', 'employeeId'],
    ['Instructor Name', 40, (instructor) => instructor.name],
    ['Points', 'points', (instructor) => asPoints(instructor.points)],
    ['I/R', 'instructorOfRecord'],
  ],
  hint: 'Enter Employee Id & Points at next available entry',
  async save(visit, entries, section) {
    const { term, campus, reference } = section;
    const joining = sumOf(entries, (entry) => entry.points);
    const giver = await giverOf(visit, section, joining);
    const lines = [];
    for (const entry of entries) {
      const split = spansSummers(section)
        ? await askSummerSplit(visit, entry.employeeId, entry.points)
        : undefined;
      lines.push({
        ...entry,
        term,
        campus,
        reference,
        split,
        teamTaught: true,
        takesFrom: giver?.employeeId,
      });
    }
    if (!giver) return assignCourses(visit, lines);
    const kept = minus(giver.points, joining);
    const said = await assignCourses(visit, lines, `. ${giver.employeeId} lowered to ${show(kept)}`);
    visit.carried.set(LAST_GIVER, giverKey(section, giver.employeeId, kept));
    return said;
  },
});
