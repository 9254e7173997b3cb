import { deleteRows, findRow, findRows, type Row } from '#db/rows';
import { formatHundredths as show, moneyType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { wholeNumber } from '#values/value-type';
import { requireQual, requireRole, worksInQual } from '../../access/actor.ts';
import { forOne, recordType, saveRecords } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { knownQuals, requireKnownQual } from '../records/quals.ts';
import { GL_CODES } from '../records/types.ts';
import { RECORD_KEEPERS, VIEWERS } from '../roles.ts';

export type Budget = Row<'budgets'>;
export type BudgetKey = Omit<Budget, 'amount'>;

export const academicYearType = wholeNumber(1900, 2199);

/** Work within a full-timer's load is salaried, and reaches no roster. */
export const PAID_GL_CODES: Readonly<Record<string, string>> = {
  [GL_CODES.overload]: 'Overload',
  [GL_CODES.administrative]: 'Administrative tasks',
  [GL_CODES.partTime]: 'Part-time',
};

const budgetLabel = ({ year, qual, glCode }: BudgetKey): string => `budget ${year} ${qual} ${glCode}`;

const BUDGET = recordType('budgets', {
  key: ['year', 'qual', 'glCode'],
  name: budgetLabel,
  columns: { amount: moneyType },
  label: ({ amount }, stored) => (stored ? '' : show(amount)),
});

/** Those in the user's quals, of one year or of all. */
export async function listBudgets(
  context: Context,
  year?: number,
): Promise<(Budget & { qualName: string })[]> {
  requireRole(context.actor, VIEWERS);
  const all = context.db
    .selectFrom('budgets')
    .innerJoin('quals', 'quals.qual', 'budgets.qual')
    .selectAll('budgets')
    .select('name as qualName')
    .orderBy('year')
    .orderBy('budgets.qual')
    .orderBy('glCode');
  const budgets = await (year === undefined ? all : all.where('year', '=', year)).execute();
  return budgets.filter(({ qual }) => worksInQual(context.actor, qual));
}

async function budgetToChange(
  change: Change,
  { year, qual, glCode }: BudgetKey,
): Promise<Budget | undefined> {
  requireRole(change.actor, RECORD_KEEPERS);
  requireQual(change.actor, qual);
  await requireKnownQual(change, qual);
  return findRow(change.db, 'budgets', { year, qual, glCode });
}

export async function storeBudgets(change: Change, budgets: readonly Budget[]): Promise<Outcome[]> {
  requireRole(change.actor, RECORD_KEEPERS);
  const quals = budgets.map(({ qual }) => qual);
  const knownQual = await knownQuals(change, quals);
  const found = await findRows(change.db, 'budgets', {
    year: [...new Set(budgets.map(({ year }) => year))],
    qual: quals,
  });
  const onFile = new Map(found.map((budget) => [budgetLabel(budget), budget]));
  const rows = budgets.map(({ year, qual, glCode, amount }) => {
    requireQual(change.actor, qual);
    knownQual(qual);
    const row = { year, qual, glCode, amount };
    return { stored: onFile.get(budgetLabel(row)), row };
  });
  return saveRecords(change, BUDGET, rows);
}

export const storeBudget = forOne(storeBudgets);

/** For a screen on which an existing budget must not be overwritten unseen. */
export async function addBudget(change: Change, budget: Budget): Promise<void> {
  if (await budgetToChange(change, budget))
    refuse(`${budget.qual} already has a budget for ${budget.glCode}. Type over its amount`, 'glCode');
  await storeBudget(change, budget);
}

export async function removeBudget(change: Change, key: BudgetKey): Promise<void> {
  const stored = (await budgetToChange(change, key)) ?? refuse('This budget is no longer on file');
  await deleteRows(change.db, 'budgets', stored);
  change.audit('delete', budgetLabel(stored), show(stored.amount));
}

/** A mistyped GL code would leave the real one without a budget, and so without warnings. */
export function unpaidGlWarning(budgets: readonly Pick<Budget, 'glCode'>[]): string | undefined {
  const unpaid = new Set(budgets.map(({ glCode }) => glCode).filter((glCode) => !PAID_GL_CODES[glCode]));
  return unpaid.size > 0 ? `No assignment is paid under GL ${[...unpaid].join(', ')}` : undefined;
}

export const budgetsOf = ({ db }: Context, year: number, quals: readonly string[]): Promise<Budget[]> =>
  findRows(db, 'budgets', { year, qual: quals });
