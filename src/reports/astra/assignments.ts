import { balances } from '#domain/astra/adjustments/views';
import { meetingOf } from '#domain/astra/assignments/clashes';
import { isTeaching } from '#domain/astra/reporting/classes';
import { instructors } from '#domain/astra/reporting/loads';
import { administrativeTasks } from '#domain/astra/reporting/payments';
import {
  inForce,
  type ReportedAssignment,
  type TermAndScope,
  workCharged,
} from '#domain/astra/reporting/workloads';
import type { Context } from '#domain/site/context';
import { counted } from '#values/text';
import { column } from '../report.ts';
import {
  BY_QUAL,
  EMPLOYEE_COLUMNS,
  facultyReport,
  PAYMENT_COLUMNS,
  termReport,
  type TermReport,
  WORK_COLUMNS,
} from './term-report.ts';

function remarkOn({ discontinuedOn, section, teamTaught, instructorOfRecord }: ReportedAssignment): string {
  if (discontinuedOn) return `Discontinued ${discontinuedOn}`;
  if (section?.status === 'cancelled') return 'Class cancelled';
  if (teamTaught) return instructorOfRecord ? 'Team, instructor of record' : 'Team';
  return '';
}

export const proofList = facultyReport({
  code: 'AO.RP.FP',
  title: 'Faculty Proof List',
  query: async (context: Context, asked: TermAndScope) =>
    (await workCharged(context, asked)).map((work) => ({ ...work, remark: remarkOn(work) })),
  columns: {
    ...WORK_COLUMNS,
    glCode: column.text('G.L.', 5),
    points: column.amount('Points'),
    forPay: column.amount('Overload\nPay'),
    forBank: column.amount('Overload\nBank'),
    enteredOn: column.text('Entered', 10),
    remark: column.text('Remark', 30),
  },
  breaks: [
    BY_QUAL,
    {
      by: 'employeeId',
      shows: ['name'],
      heading: ({ employeeId, name, employee }) => `  ${name}  ${employeeId}  ${employee.payClass}`,
    },
  ],
  totals: ['points', 'forPay', 'forBank'],
});

export const instructorList = facultyReport({
  code: 'AO.RP.AL',
  title: 'Alphabetic Instructor List',
  query: async (context: Context, asked: TermAndScope) =>
    (await instructors(context, asked)).map((each) => ({
      ...each,
      office: each.employee.office,
      phone: each.employee.phone,
    })),
  columns: {
    name: column.text('Name', 32),
    employeeId: column.text('Employee', 9),
    payClass: column.text('Pay\nClass', 2),
    qual: column.text('Qual', 6),
    qualName: column.text('Department', 24),
    office: column.text('Office', 12),
    phone: column.text('Phone', 16),
    total: column.amount('Points'),
  },
  breaks: [],
  totals: ['total'],
  after: (listed) => [counted(listed.length, 'instructor')],
});

export const locatorList = facultyReport({
  code: 'AO.RP.IL',
  title: 'Instructor Locator List',
  query: async (context: Context, asked: TermAndScope) =>
    (await instructors(context, asked)).flatMap(({ employee: { office, phone }, work, ...instructor }) => {
      const classes = work
        .filter(isTeaching)
        .filter(({ section }) => section.status !== 'cancelled')
        .map(({ item, title, section }) => ({ item, title, meets: meetingOf(section), room: section.room }));
      const places =
        classes.length > 0 ? classes : [{ item: '', title: 'No classes', meets: '', room: null }];
      return places.map((place) => ({ ...instructor, office, phone, ...place }));
    }),
  columns: {
    ...EMPLOYEE_COLUMNS,
    office: column.text('Office', 9),
    phone: column.text('Phone', 14),
    item: column.text('Class', 10),
    title: column.text('Title', 26),
    meets: column.text('Meets', 19),
    room: column.text('Room', 10),
  },
  breaks: [],
});

/** The term's tasks of full-time faculty, or of everyone else. */
function taskList(code: string, title: string, whose: 'full-time' | 'part-time'): TermReport {
  async function rows(context: Context, asked: TermAndScope): Promise<ReportedAssignment[]> {
    return (await workCharged(context, asked)).filter(
      (work) =>
        inForce(work) &&
        work.taskCode !== null &&
        (work.employee.payClass === 'J1') === (whose === 'full-time'),
    );
  }
  return facultyReport({
    code,
    title,
    query: rows,
    columns: {
      ...EMPLOYEE_COLUMNS,
      item: column.text('Task', 11),
      title: column.text('Title', 44),
      taskType: column.text('Type', 1),
      glCode: column.text('G.L.', 5),
      points: column.amount('Points'),
    },
    totals: ['points'],
  });
}

export const fullTimeTasks = taskList('AO.RP.FT', 'Full-Time Task Assignments', 'full-time');

export const partTimeTasks = taskList('AO.RP.PT', 'Part-Time Task Assignments', 'part-time');

export const administrativeTaskDetail = facultyReport({
  code: 'AO.RP.AT',
  title: 'Administrative Task Detail',
  query: administrativeTasks,
  columns: {
    ...EMPLOYEE_COLUMNS,
    name: column.text('Name', 24),
    item: column.text('Task', 11),
    title: column.text('Title', 27),
    points: column.amount('Points', 8),
    ...PAYMENT_COLUMNS,
  },
  totals: ['points', 'open', 'frozen', 'released', 'paid', 'gross'],
});

export const paymentDiscrepancies = termReport({
  code: 'AO.RP.PD',
  title: 'Payment Discrepancies',
  query: balances,
  columns: {
    ...EMPLOYEE_COLUMNS,
    id: column.count('Adjustment'),
    glCode: column.text('G.L.', 5),
    cause: column.text('Cause', 24),
    proposedOn: column.text('Proposed', 10),
    state: column.text('State', 8),
    amount: column.money('Amount', 12),
    outstanding: column.money('Outstanding', 12),
  },
  totals: ['amount', 'outstanding'],
});
