import { assignClass } from '#domain/astra/assignments/assign-class';
import { addComment } from '#domain/astra/assignments/comments';
import { removeAssignment } from '#domain/astra/assignments/remove-assignment';
import { instructorCourses } from '#domain/astra/assignments/views';
import { storeClass } from '#domain/astra/records/store/class';
import { storeEmployee } from '#domain/astra/records/store/employee';
import { storeRpa } from '#domain/astra/records/store/rpa';
import { assignTask } from '#domain/astra/tasks/assign-task';
import type { Change } from '#domain/site/context';
import { points } from '#values/hundredths';
import { SPRING, springClass, teacher, teacherOf } from './college.ts';
import { COMPUTING, HISTORY, MUSIC } from './departments.ts';
import { addAndAssign } from './term.ts';

const TEAM_TAUGHT = springClass(COMPUTING, 69);
const CANCELLED = springClass(MUSIC, 70);
const WITHOUT_STUDENTS = { ...springClass(HISTORY, 70), enrolled: 0 };

const WITHOUT_RPA = teacher(HISTORY, 22, false, []);
const LEAVING = teacher(MUSIC, 23, false, []);
const WORKSHOP_LEADER = teacher(COMPUTING, 24, false, []);

/** One of each thing that a secretary has to look out for. */
export async function addSpecialCases(change: Change): Promise<void> {
  await addAndAssign(change, TEAM_TAUGHT, teacherOf(COMPUTING, 3), points(8_00));
  await assignClass(change, { ...TEAM_TAUGHT, employeeId: teacherOf(COMPUTING, 5), points: points(4_00) });
  await addAndAssign(change, CANCELLED, teacherOf(MUSIC, 5));
  await addAndAssign(change, WITHOUT_STUDENTS, teacherOf(HISTORY, 5));

  for (const { employee } of [WITHOUT_RPA, LEAVING, WORKSHOP_LEADER]) await storeEmployee(change, employee);
  await addAndAssign(change, springClass(HISTORY, 69), WITHOUT_RPA.employee.employeeId);
  await addComment(change, { ...WITHOUT_RPA.employee, term: SPRING }, 'RPA form sent to HR on 01/06');

  await storeRpa(change, LEAVING.rpa);
  await addAndAssign(change, springClass(MUSIC, 69), LEAVING.employee.employeeId);

  const { employeeId, qual } = WORKSHOP_LEADER.rpa;
  await storeRpa(change, { ...WORKSHOP_LEADER.rpa, glCode: '53100', title: 'WORKSHOP LEADER' });
  const task = { taskCode: '2.1', points: points(9_00), description: 'SPREADSHEETS' };
  await assignTask(change, { employeeId, term: SPRING, qual, ...task });
}

/** A class is cancelled with its instructor still assigned, and another instructor leaves. */
export async function changeMidTerm(change: Change): Promise<void> {
  await storeClass(change, { ...CANCELLED, status: 'cancelled' });
  const { courses } = await instructorCourses(change, LEAVING.employee.employeeId, SPRING);
  for (const { assignmentId } of courses) await removeAssignment(change, assignmentId);
}
