import { CLERKS } from '#domain/astra/roles';
import { instructorTasks, taskTitle } from '#domain/astra/tasks/views';
import { asPoints, editList, letter } from '#forms/kit';
import { INSTRUCTOR_KEYS } from '../../fields.ts';
import { INSTRUCTOR_HEAD, showInstructor } from '../../instructor-head.ts';
import { removeMarked } from '../removing.ts';
import { showSequence } from './task-parts.ts';

export default editList({
  code: 'AO.AS.DT',
  title: 'Delete Task',
  heading: 'Delete Tasks',
  roles: CLERKS,
  help: `Type D beside each task to delete and press ENTER.

    A task with points that are frozen or paid is discontinued instead: those points stay, nothing more is
    scheduled, and AO.AS.RA restores it. A leave gives its unused points back to the bank.`,
  picture: `${INSTRUCTOR_HEAD}

...
Employee: {employeeId}     Year/Term: {term}`,
  keys: INSTRUCTOR_KEYS,
  load: (context, { employeeId, term }) => instructorTasks(context, employeeId, term),
  show: (view) => showInstructor(view),
  rows: (view) => view.tasks,
  identify: (task) => task.assignmentId,
  inputs: { command: letter('Del', 'D') },
  columns: [
    ['Del', 'command'],
    ['Qual-1', 6, (task) => task.qual],
    ['G/L', 5, (task) => task.glCode],
    ['Trm', 3, (task) => task.term.slice(4)],
    ['Cat', 3, (task) => task.taskCode],
    ['Seq', 3, (task) => showSequence(task)],
    ['Points', 6, (task) => asPoints(task.points)],
    ['Description', 43, (task) => taskTitle(task)],
  ],
  empty: 'No Assignments found',
  hint: 'Enter D beside each task to delete',
  save: async (visit, edits) => `Task has been successfully deleted${await removeMarked(visit, edits)}`,
});
