import { listAdjustments, STATES } from '#domain/astra/adjustments/views';
import { storeAssignment } from '#domain/astra/assignments/assign-class';
import { classLabel } from '#domain/astra/assignments/assignment';
import { eachAssignment } from '#domain/astra/assignments/views';
import { listOpeningBalances, storeOpeningBalance } from '#domain/astra/bank/opening';
import {
  catchUpWarning,
  listPaidBefore,
  storePaidBefore,
  workPaidBefore,
} from '#domain/astra/distribution/paid-before';
import { eachShare } from '#domain/astra/distribution/views';
import { keepingCalendar } from '#domain/astra/distribution/period-states';
import { requireClass } from '#domain/astra/records/classes';
import { storeTask } from '#domain/astra/tasks/assign-task';
import { sequenceType, taskCodeType, taskDescriptionType } from '#domain/astra/tasks/task-codes';
import { listTasks } from '#domain/astra/tasks/views';
import { pointsType, rateType, signedMoneyType } from '#values/hundredths';
import { text, wholeNumber } from '#values/value-type';
import { column, optional } from '../../columns.ts';
import { defineExport, defineKind } from '../../kind.ts';
import { campus, employeeId, qual, reference, term } from './shared-columns.ts';

const assignments = defineKind({
  name: 'assignments',
  about: 'Who teaches which class',
  after: ['pay-periods', 'rpas', 'classes'],
  key: ['term', 'campus', 'reference', 'employeeId'],
  options: ['term'],
  columns: {
    term,
    campus,
    reference,
    employeeId,
    points: optional(
      column.amount(pointsType, '12.00', { about: "A new assignment without them takes the class's" }),
    ),
    instructorOfRecord: optional(
      column.flag('Y', {
        aliases: ['I/R', 'instr record'],
        about: 'Unless one is marked, the first instructor',
      }),
    ),
    classCancelled: optional(
      column.flag('N', { about: 'Y loads an assignment that still stands on a cancelled class' }),
    ),
    firstDay: optional(
      column.day('', {
        about: 'Of someone who starts late. The points for the whole class are cut to the days',
      }),
    ),
    lastDay: optional(column.day('', { about: 'Of someone who leaves early' })),
  },
  recordOf: async (context, row) => `${(await requireClass(context, row)).id} ${row.employeeId}`,
  async claims(context, row) {
    if (!row.instructorOfRecord) return [];
    const subject = `instructor of record for class ${classLabel(await requireClass(context, row))}`;
    return [{ subject, value: row.employeeId, field: 'instructorOfRecord' }];
  },
  retried: true,
  around: keepingCalendar,
  store: storeAssignment,
  warning: catchUpWarning,
  rows: (context, { term }) => eachAssignment(context, term),
});

const bankBalances = defineKind({
  name: 'bank-balances',
  about: 'The overload bank as it stood before Greenbar, term by term',
  after: ['employees'],
  key: ['employeeId', 'term'],
  columns: {
    employeeId,
    term: column.term('20241', { aliases: ['year term'], about: 'The term in which the points were banked' }),
    points: column.amount(pointsType, '12.00', { aliases: ['balance', 'term balance'] }),
    rate: column.amount(rateType, '225.00', {
      aliases: ['point rate'],
      about: 'Of one point: four times the hourly rate',
    }),
    grandfathered: optional(column.flag('N', { about: 'Keeps these points outside the bank limit' })),
  },
  store: storeOpeningBalance,
  rows: (context) => listOpeningBalances(context),
});

const tasks = defineKind({
  name: 'tasks',
  about: 'Work other than teaching a class',
  after: ['pay-periods', 'rpas', 'assignments'],
  key: ['term', 'employeeId', 'taskCode', 'sequence'],
  options: ['term'],
  columns: {
    term,
    employeeId,
    qual,
    taskCode: column.code(taskCodeType, '2.2', { aliases: ['cat', 'category', 'task'] }),
    sequence: optional(
      column.amount(sequenceType, '1', {
        aliases: ['seq', 'sq'],
        about: "Tells apart an employee's tasks of one code. Blank is 1",
      }),
    ),
    type: optional(
      column.choice(['A', 'R'], { about: "A administrative or R regular. Blank takes the code's" }),
    ),
    points: column.amount(pointsType, '6.00'),
    description: optional(column.text(taskDescriptionType, 'ALGEBRA WORKBOOK', { aliases: ['sub desc'] })),
  },
  recordOf: (_, { term, employeeId, taskCode, sequence }) =>
    [term, employeeId, taskCode, sequence ?? 1].join(),
  retried: true,
  around: keepingCalendar,
  store: storeTask,
  warning: catchUpWarning,
  rows: listTasks,
});

const pointsPaid = defineKind({
  name: 'points-paid',
  about: 'What the earlier system paid of each assignment, for a move in the middle of a term',
  after: ['assignments', 'tasks'],
  key: ['term', 'employeeId', 'campus', 'reference', 'taskCode', 'sequence'],
  columns: {
    term,
    employeeId,
    campus: optional({ ...campus, sample: '' }),
    reference: optional({ ...reference, sample: '', about: 'Of a class, as 100001' }),
    taskCode: optional(column.code(taskCodeType, '2.2', { about: 'Of a task, in place of a reference' })),
    sequence: optional(column.amount(sequenceType, '1', { aliases: ['seq', 'sq'], about: 'Blank is 1' })),
    paidThrough: column.period('2025-10', { about: 'The last period that the earlier system pays' }),
    pointsPaid: column.amount(pointsType, '6.00', { about: 'In all periods through that one' }),
  },
  recordOf: async (context, row) => (await workPaidBefore(context, row)).id,
  around: keepingCalendar,
  store: storePaidBefore,
  rows: (context) => listPaidBefore(context),
});

const distribution = defineExport({
  name: 'distribution',
  about: "Each assignment's points, pay period by pay period",
  options: ['term'],
  columns: {
    employeeId,
    term,
    qual,
    reference: column.code(text(6), '100001', { about: "A class's reference or a task's code" }),
    period: column.period('2025-10'),
    points: column.amount(pointsType, '1.33'),
    state: column.choice(['open', 'frozen', 'released', 'paid']),
  },
  rows: (context, { term }) => eachShare(context, term),
});

const adjustments = defineExport({
  name: 'adjustments',
  about: 'Back pay, and overpayments below zero',
  options: ['term'],
  columns: {
    adjustment: column.amount(wholeNumber(1, 999_999_999), '1'),
    employeeId,
    qual,
    term,
    cause: column.text(text(100), 'rate 37.50 to 39.00'),
    amount: column.amount(signedMoneyType, '39.90'),
    outstanding: column.amount(signedMoneyType, '39.90', { about: 'What has yet to be released or settled' }),
    state: column.choice(STATES),
  },
  rows: async (context, options) =>
    (await listAdjustments(context, options.term)).map((row) => ({
      ...row,
      adjustment: row.id,
      state: row.standing,
    })),
});

export default [assignments, bankBalances, tasks, pointsPaid, distribution, adjustments];
