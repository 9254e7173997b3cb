import { listPaidBefore, storePaidBefore, workPaidBefore } from '#domain/astra/distribution/paid-before';
import { sequenceType, taskCodeType } from '#domain/astra/tasks/task-codes';
import { pointsType } from '#values/hundredths';
import { column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { campus, employeeId, reference, term } from './shared-columns.ts';

export default defineKind({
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
  store: storePaidBefore,
  rows: (context) => listPaidBefore(context),
});
