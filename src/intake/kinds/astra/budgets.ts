import { academicYearType, listBudgets, storeBudgets, unpaidGlWarning } from '#domain/astra/budget/budgets';
import { budgetStatusByYear } from '#domain/astra/budget/status';
import { glCodeType } from '#domain/astra/records/types';
import { balanceType, moneyType } from '#values/hundredths';
import { column } from '../../columns.ts';
import { defineExport, defineKind } from '../../kind.ts';
import { qual } from './shared-columns.ts';

const ACCOUNT = {
  year: column.amount(academicYearType, '2025', {
    aliases: ['academic year'],
    about: 'The calendar year in which the fall term begins',
  }),
  qual,
  glCode: column.code(glCodeType, '56000', { aliases: ['GL'] }),
};

const budgets = defineKind({
  name: 'budgets',
  about: "What each qual may spend on an academic year's work",
  after: ['quals'],
  key: ['year', 'qual', 'glCode'],
  options: ['year'],
  columns: { ...ACCOUNT, amount: column.amount(moneyType, '90000.00', { aliases: ['budget'] }) },
  storeMany: storeBudgets,
  warning: async (context) => unpaidGlWarning(await listBudgets(context)),
  rows: (context, { year }) => listBudgets(context, year),
});

const budgetStatus = defineExport({
  name: 'budget-status',
  about: 'Budget against actual, by qual and GL code',
  options: ['year'],
  columns: {
    ...ACCOUNT,
    budget: column.amount(balanceType, '90000.00', { about: 'Zero where none is set' }),
    paid: column.amount(balanceType, '40000.00', { about: "What payroll files hold of the year's work" }),
    scheduled: column.amount(balanceType, '42000.00', {
      about: 'Assigned or approved, and not yet released',
    }),
    unstaffed: column.amount(balanceType, '5400.00', {
      about: 'An estimate for classes without an instructor',
    }),
    remaining: column.amount(balanceType, '2600.00'),
  },
  rows: (context, { year }) => budgetStatusByYear(context, year),
});

export default [budgets, budgetStatus];
