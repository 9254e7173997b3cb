import { instructorDays, recordLastDay } from '#domain/astra/assignments/last-day';
import { previewLastDay } from '#domain/astra/assignments/last-day-preview';
import { employeeIdType } from '#domain/astra/records/types';
import { CLERKS } from '#domain/astra/roles';
import {
  asPoints,
  changeEach,
  confirm,
  editList,
  explanationLines,
  field,
  optional,
  tabAfter,
} from '#forms/kit';
import { dayType } from '#values/day';
import { pointsType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { employeeField, INSTRUCTOR_KEYS } from '../../fields.ts';
import { INSTRUCTOR_HEAD, showInstructor } from '../../instructor-head.ts';

export default editList({
  code: 'AO.AS.LD',
  title: 'Last Day and Replacement',
  roles: CLERKS,
  help: `For an instructor who leaves a class, however late the news. Type the last day taught, TAB, the employee id of
    whoever takes over, if anyone, and press ENTER. A window shows what each has earned, has been paid and is owed.
    PF10 stores it, and an overpayment then goes to the payroll office for approval.

    A part of a pay period earns its share by calendar days. The replacement gets the rest, from the next day. First
    Day is for someone who starts late, and Whole Class is their points had they taught all of it.

    If the instructor stays after all, erase the last day. If the wrong one was assigned, leave the last day blank and
    type the right one under Replaced By.`,
  picture: `${INSTRUCTOR_HEAD}

...
Employee: {employeeId}     Year/Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  load: (context, { employeeId, term }) => instructorDays(context, employeeId, term),
  show: (view) => showInstructor(view),
  rows: (view) => view.courses,
  identify: (course) => course.assignmentId,
  inputs: {
    lastDay: tabAfter(optional(field('Last Day', dayType))),
    replacedBy: tabAfter(optional(field('Replaced By', employeeIdType, { search: employeeField.search }))),
    firstDay: tabAfter(optional(field('First Day', dayType))),
    wholePoints: tabAfter(field('Whole Class', pointsType)),
  },
  rowValues: (course) => course,
  columns: [
    ['Qual-1', 6, (course) => course.qual],
    ['Ref#', 6, (course) => course.reference],
    ['Course', 9, (course) => course.course],
    ['Earns\nPoints', 6, (course) => asPoints(course.earned)],
    ['Last Day', 'lastDay'],
    ['Replaced\nBy', 'replacedBy'],
    ['First Day', 'firstDay'],
    ['Whole\nClass', 'wholePoints'],
    ['', 7, (course) => (course.discontinued ? 'deleted' : '')],
  ],
  empty: 'No Course Assignments Found',
  hint: 'Enter the last day beside each course that the instructor has left',
  async save(visit, edits) {
    const requests = edits.map(({ row, ...typed }) => ({ ...typed, assignmentId: row.assignmentId }));
    const previews = await changeEach(visit, requests, previewLastDay);
    const lines = previews.flatMap((preview) => ['', ...explanationLines(preview)]).slice(1);
    if (!(await confirm(visit, 'Earned, paid and owed', lines))) refuse('Nothing was changed');
    await changeEach(visit, requests, recordLastDay);
    return 'Days have been recorded';
  },
});
