import { VIEWERS } from '#domain/astra/roles';
import { instructorTasks, taskTitle } from '#domain/astra/tasks/views';
import { asDay, asPoints, browseList, flipTo } from '#forms/kit';
import { spacedTerm } from '#values/term';
import { showSequence } from '../../assignments/tasks/task-parts.ts';
import { INSTRUCTOR_KEYS } from '../../fields.ts';
import { showTotals, TOTALS_HEAD } from '../../instructor-head.ts';

export default browseList({
  code: 'AO.DI.IT',
  title: 'Instr. Task Assignments',
  heading: 'Employee Task Assignment Display',
  roles: VIEWERS,
  help: `Every task that one instructor has in a term, in any qual. Ty is A for an administrative task, paid on top
    of load, or R for a regular one. TskPt is the points assigned and OvlPt the part designated as overload.
    Action is the day on which the task was entered.

    PF5 shows the instructor's courses and PF6 the comments.`,
  picture: `${TOTALS_HEAD}

...
Employee Id: {employeeId}     Year/Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  load: (context, { employeeId, term }) => instructorTasks(context, employeeId, term),
  show: (view) => showTotals(view),
  rows: (view) => view.tasks,
  columns: [
    ['Qual 1', 6, (task) => task.qual],
    ['G/LVar', 6, (task) => task.glCode],
    ['Year/T', 6, (task) => spacedTerm(task.term)],
    ['Cat', 3, (task) => task.taskCode],
    ['Sq', 2, (task) => showSequence(task)],
    ['Ty', 2, (task) => task.type],
    ['TskPt', 6, (task) => asPoints(task.points)],
    ['OvlPt', 6, (task) => asPoints(task.overloadPoints)],
    ['Description', 25, (task) => taskTitle(task)],
    ['Action', 8, (task) => asDay(task.enteredOn)],
  ],
  empty: 'No Task Assignments Found',
  actions: { PF5: flipTo('crse', 'AO.DI.IC'), PF6: flipTo('comm', 'AO.DI.CO') },
});
