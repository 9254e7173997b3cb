import { aidAwardsOnFile, paidType, storeAidAwards } from '#domain/aid/packages/awards';
import { FUND_TYPES, fundNameType, fundTypeType } from '#domain/aid/packages/funds';
import { progressType } from '#domain/aid/packages/academic-progress';
import { progressOnFile, storeProgress } from '#domain/aid/packages/store-academic-progress';
import { awardType } from '#domain/work-study/types';
import { aidYearOfTerm } from '#values/sis-term';
import { column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { sisTerm, studentId } from '../students.ts';
import { remarking } from './warnings.ts';

const awards = defineKind({
  name: 'aid-awards',
  about: 'Scholarships, state grants, FSEOG and federal loans that are awarded elsewhere',
  after: ['students'],
  key: ['studentId', 'term', 'fund'],
  columns: {
    studentId,
    term: sisTerm,
    fund: column.text(fundNameType, 'STATE GRANT'),
    amount: column.amount(awardType, '750.00', {
      aliases: ['award'],
      about: 'For the term, before fees. 0 cancels it',
    }),
    paid: optional(
      column.amount(paidType, '0.00', {
        aliases: ['disbursed', 'amount paid'],
        about: 'The part disbursed, before fees; or Y for all',
      }),
    ),
    type: optional(
      column.code(fundTypeType, 'grant', {
        about: `Where the fund's name does not say: ${Object.keys(FUND_TYPES).join(', ')}`,
      }),
    ),
    fees: optional(column.amount(awardType, '0.00', { about: "A loan's fees on the whole amount" })),
  },
  claims: (_, { studentId, term, fund, type }) =>
    type
      ? [
          {
            subject: `type for ${fund} of ${studentId} in ${aidYearOfTerm(term)}`,
            value: type,
            field: 'type',
          },
        ]
      : [],
  retried: true,
  storeMany: async (change, rows, remark) => remarking(await storeAidAwards(change, rows), remark),
  rows: aidAwardsOnFile,
});

const progress = defineKind({
  name: 'aid-progress',
  about: "Each student's academic progress, which can hold federal aid",
  after: ['students'],
  key: ['studentId', 'term'],
  columns: {
    studentId,
    term: { ...sisTerm, about: 'The first term whose aid the status governs' },
    status: column.text(progressType, 'good', {
      aliases: ['progress', 'SAP', 'SAP status'],
      about: 'good, warning, probation, plan or suspended',
    }),
  },
  storeMany: storeProgress,
  rows: progressOnFile,
});

export default [awards, progress];
