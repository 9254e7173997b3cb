import { spansSummers } from '#domain/astra/assignments/assign-class';
import { classView } from '#domain/astra/inquiries/classes';
import { CLERKS } from '#domain/astra/roles';
import { asPoints, entryList, field, tabAfter, tick } from '#forms/kit';
import { pointsType } from '#values/hundredths';
import { CLASS_KEYS, showClass, TEAM_PICTURE } from '../../class-parts.ts';
import { employeeField } from '../../fields.ts';
import { assignCourses } from './assigning.ts';
import { askSummerSplit } from './split-window.ts';

export default entryList({
  code: 'AO.AS.TT',
  title: 'Team Teaching Assignments',
  roles: CLERKS,
  help: `Type each further instructor's id and points on a blank line and press ENTER. Together they may not pass the
    Course Points, so first lower those who are already assigned on CP if need be.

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
    const lines = [];
    for (const entry of entries) {
      const split = spansSummers(section)
        ? await askSummerSplit(visit, entry.employeeId, entry.points)
        : undefined;
      lines.push({ ...entry, term, campus, reference, split, teamTaught: true });
    }
    return assignCourses(visit, lines);
  },
});
