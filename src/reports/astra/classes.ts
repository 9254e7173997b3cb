import { meetingOf } from '#domain/astra/assignments/clashes';
import type { Class } from '#domain/astra/records/types';
import {
  classesLackingStaff,
  scheduleConflicts,
  staffedClasses,
  teachingCancelled,
  teachingNobody,
} from '#domain/astra/reporting/classes';
import type { TermAndScope } from '#domain/astra/reporting/workloads';
import { COORDINATORS } from '#domain/astra/roles';
import type { Context } from '#domain/site/context';
import { Packed } from '#values/packed';
import { mapped } from '#values/rows';
import { counted } from '#values/text';
import { column } from '../report.ts';
import { BY_QUAL, EMPLOYEE_COLUMNS, facultyReport, termReport, WORK_COLUMNS } from './term-report.ts';

const CLASS_COLUMNS = {
  campus: column.text('Cmps', 3),
  reference: column.text('Ref#', 6),
  course: column.text('Course', 9),
};

export const unassignedCourses = termReport({
  code: 'AO.RP.UC',
  title: 'Unassigned Courses',
  query: async (context: Context, asked: TermAndScope) =>
    (await classesLackingStaff(context, asked)).map((section) => ({
      ...section,
      meets: meetingOf(section),
    })),
  columns: {
    ...CLASS_COLUMNS,
    title: column.text('Title', 28),
    meets: column.text('Meets', 19),
    startDate: column.text('Starts', 10),
    enrolled: column.count('Enrolled'),
    points: column.amount('Class\nPoints'),
    unassigned: column.amount('Unassigned'),
  },
  totals: ['points', 'unassigned'],
});

export const cancelledCourses = facultyReport({
  code: 'AO.RP.IC',
  title: 'Instructors of Cancelled Courses',
  query: teachingCancelled,
  columns: {
    ...EMPLOYEE_COLUMNS,
    ...WORK_COLUMNS,
    glCode: column.text('G.L.', 5),
    points: column.amount('Points'),
  },
  totals: ['points'],
});

export const coursesWithoutStudents = termReport({
  code: 'AO.DA.NS',
  title: 'Courses Without Students',
  roles: COORDINATORS,
  query: teachingNobody,
  columns: {
    ...CLASS_COLUMNS,
    ...EMPLOYEE_COLUMNS,
    points: column.amount('Points'),
  },
  totals: ['points'],
});

const describe = (section: Class): string =>
  `${section.campus} ${section.reference} ${section.course} ${meetingOf(section)}`;

export const scheduleConflictReport = facultyReport({
  code: 'AO.DA.SC',
  title: 'Schedule Conflict Report',
  roles: COORDINATORS,
  query: async (context: Context, asked: TermAndScope) =>
    (await scheduleConflicts(context, asked)).map((pair) => ({
      ...pair,
      first: describe(pair.first),
      second: describe(pair.second),
    })),
  columns: {
    ...EMPLOYEE_COLUMNS,
    first: column.text('Class', 39),
    second: column.text('Conflicts With', 39),
    day: column.text('First On', 10),
  },
  after: (pairs) => [counted(pairs.length, 'conflict')],
});

const BLANKS = `${' '.repeat(14)}Employee Id ___________  Name ${'_'.repeat(28)}  Points ______  Team Tch. __  Instr Record __`;
const SIGNATURE = `Approved by ${'_'.repeat(30)}  Date __________      Entered by ${'_'.repeat(20)}  Date __________`;

export const dataEntrySheets = termReport({
  code: 'AO.RP.DE',
  title: 'Data Entry Sheets',
  query: async (context: Context, asked: TermAndScope) =>
    mapped(await Packed.from(staffedClasses(context, asked)), (section) => ({
      ...section,
      meets: meetingOf(section),
      assignedTo: section.instructors.map(({ name }) => name).join('; '),
    })),
  columns: {
    ...CLASS_COLUMNS,
    title: column.text('Title', 26),
    meets: column.text('Meets', 19),
    points: column.amount('Class\nPoints'),
    unassigned: column.amount('Unassigned'),
    assignedTo: column.text('Assigned To', 36),
  },
  under: () => ['', BLANKS, ''],
  breaks: [{ ...BY_QUAL, newPage: true, after: () => [SIGNATURE] }],
});
