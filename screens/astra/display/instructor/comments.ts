import { instructorComments } from '#domain/astra/assignments/comments';
import { VIEWERS } from '#domain/astra/roles';
import { asDay, browseList, flipTo } from '#forms/kit';
import { INSTRUCTOR_KEYS } from '../../fields.ts';
import { showTotals, TOTALS_HEAD } from '../../instructor-head.ts';

export default browseList({
  code: 'AO.DI.CO',
  title: 'Instr. Comments Display',
  heading: 'Employee Comments Assignment Display',
  roles: VIEWERS,
  help: `Every comment on one instructor's term. Code 00 was typed by someone. The system wrote the others: 01 for
    team teaching, 02 for a change of points and 05 for points overridden.

    PF5 shows the instructor's courses and PF6 the tasks.`,
  picture: `${TOTALS_HEAD}

...
Employee Id: {employeeId}     Year/Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  load: (context, { employeeId, term }) => instructorComments(context, employeeId, term),
  show: (view) => showTotals(view),
  rows: (view) => view.comments,
  // One column holds three, because separate headings would leave no room for a whole comment.
  columns: [
    [
      'Nbr Date Code Description',
      79,
      ({ number, day, code, text }) =>
        `${String(number).padStart(2, '0')} ${asDay(day, 'MMDDYY')} ${code} ${text}`,
    ],
  ],
  empty: 'No Comments Found',
  actions: { PF5: flipTo('crse', 'AO.DI.IC'), PF6: flipTo('task', 'AO.DI.IT') },
});
