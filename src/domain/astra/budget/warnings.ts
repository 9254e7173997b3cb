// Warns of budgets that a change has overspent. New assignments are found by their audit entries, so every screen and
// import is covered.
import { hasRows } from '#db/rows';
import { inBatches } from '#db/statements';
import { groupBy } from '#values/groups';
import { cents, formatMoney } from '#values/hundredths';
import { academicYearOf } from '#values/term';
import type { NewEntry } from '../../audit/chain.ts';
import type { Context } from '../../site/context.ts';
import { currentTerm } from '../records/calendar.ts';
import { type BudgetKey, budgetsOf } from './budgets.ts';
import { accountsOf } from './status.ts';

type Entry = Pick<NewEntry, 'action' | 'record' | 'detail'>;

function addsCost({ action, detail }: Entry): boolean {
  if (action === 'designate') return !detail.includes('pay 0.00');
  const [, from, to] = /points ([\d.]+) -> ([\d.]+)/.exec(detail) ?? [];
  return action === 'add' || action === 'restore' || Number(to) > Number(from);
}

async function accountsCharged({ db }: Context, assignmentIds: readonly number[]): Promise<BudgetKey[]> {
  const charged: BudgetKey[] = [];
  for (const ids of inBatches(assignmentIds)) {
    const rows = await db
      .selectFrom('assignments')
      .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
      .select(['term', 'qual', 'glCode'])
      .distinct()
      .where('assignments.id', 'in', ids)
      .where('kind', '<>', 'bank')
      .orderBy('term')
      .execute();
    charged.push(...rows.map(({ term, ...account }) => ({ ...account, year: academicYearOf(term) })));
  }
  return charged;
}

/** One warning for each budget that these entries added to, and that paid and scheduled work now passes. */
export function budgetWarnings(context: Context, entries: readonly Entry[]): Promise<string[]> {
  const ids = entries.flatMap((entry) => {
    const [, id] = /^assignment (\d+)$/.exec(entry.record) ?? [];
    return id && addsCost(entry) ? Number(id) : [];
  });
  return budgetsPassed(context, ids);
}

/** The same for the budgets that these assignments are charged to. */
export async function budgetsPassed(context: Context, ids: readonly number[]): Promise<string[]> {
  if (ids.length === 0 || !(await hasRows(context.db, 'budgets'))) return [];

  const warnings: string[] = [];
  for (const [year, charged] of groupBy(await accountsCharged(context, ids), (account) => account.year)) {
    const names = new Set(charged.map(({ qual, glCode }) => qual + glCode));
    const isCharged = ({ qual, glCode }: BudgetKey): boolean => names.has(qual + glCode);
    const qualsOf = (accounts: readonly BudgetKey[]): string[] => [
      ...new Set(accounts.map(({ qual }) => qual)),
    ];
    const quals = qualsOf((await budgetsOf(context, year, qualsOf(charged))).filter(isCharged));
    const when = year === academicYearOf(await currentTerm(context)) ? '' : ` in ${year}`;
    for (const account of (await accountsOf(context, { year, quals })).filter(isCharged)) {
      const { qual, glCode, hasBudget, budget, paid, scheduled } = account;
      const over = cents(paid + scheduled - budget);
      if (hasBudget && over > 0)
        warnings.push(`${qual} ${glCode} is ${formatMoney(over)} over budget${when}`);
    }
  }
  return warnings;
}
