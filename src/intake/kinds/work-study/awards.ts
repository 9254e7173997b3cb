import { listAwards, storeAward } from '#domain/work-study/setup/awards';
import { acceptedType, awardType } from '#domain/work-study/types';
import { column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { studentId } from '../students/shared-columns.ts';
import { pack, year } from './shared-columns.ts';

export default defineKind({
  name: 'work-study-awards',
  about: "Each student's award by package",
  after: ['students', 'work-study-years'],
  key: ['year', 'studentId', 'package'],
  columns: {
    year,
    studentId,
    package: pack,
    amount: column.amount(awardType, '2400.00', { aliases: ['award', 'amount awarded'] }),
    accepted: optional(column.code(acceptedType, 'Y', { about: 'Y or N; blank until the student answers' })),
  },
  store: storeAward,
  rows: (context) => listAwards(context),
});
