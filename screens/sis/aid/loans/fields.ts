import { enrollmentType, gradeLevelType, lenderIdType, loanDollarsType } from '#domain/aid/loans/terms';
import { knownLenders } from '#domain/aid/loans/views';
import { choices, field, optional, type Search } from '#forms/kit';
import { text } from '#values/value-type';
import { longDayType } from '../../fields.ts';

const lenders: Search = {
  title: 'Lenders',
  find: async (context) =>
    (await knownLenders(context)).map(({ lenderId, name }) => ({
      value: lenderId,
      label: name,
      also: { lenderName: name },
    })),
};

const grades = choices('Grade Levels', {
  1: 'First year',
  2: 'Second year',
  3: 'Third year',
  4: 'Fourth year',
  5: 'Fifth year or later',
  A: 'Graduate, first year',
  B: 'Graduate, second year',
  C: 'Graduate, third year',
  D: 'Graduate, later',
});
const loads = choices('Enrollment', { F: 'Full time', H: 'At least half time', L: 'Less than half time' });

const date = optional(field('Disbursement date', longDayType));
const share = optional(field('Disbursement amount', loanDollarsType));

export const LOAN_FIELDS = {
  lenderId: field('Lender', lenderIdType, { search: lenders }),
  lenderName: optional(field('Name', text(32), { help: "Needed only for a lender's first loan." })),
  beginDate: field('Period from', longDayType),
  endDate: field('Period to', longDayType),
  gradeLevel: field('Grade level', gradeLevelType, { search: grades }),
  enrollment: field('Enrollment', enrollmentType, { search: loads }),
  completionDate: field('Finishes', longDayType, {
    help: 'When the student is expected to finish the program.',
  }),
  cost: field('Cost', loanDollarsType, { help: 'The cost of attendance for the loan period.' }),
  otherAid: field('Other aid', loanDollarsType, {
    help: 'All aid for the period but the loans kept here. Pell and accepted work-study are filled in.',
  }),
  amount: field('Amount', loanDollarsType),
  date1: date,
  amount1: share,
  date2: date,
  amount2: share,
  date3: date,
  amount3: share,
  date4: date,
  amount4: share,
};
