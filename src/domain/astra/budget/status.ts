import { inBatches } from '#db/statements';
import { type Explanation, table } from '#values/explanation';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, cents, formatMoney, sumOf } from '#values/hundredths';
import { sumsOf } from '#values/sums';
import { academicYearOf } from '#values/term';
import { nextTurn } from '#values/turns';
import { worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { chargesOfYear } from '../payroll/costs.ts';
import { listPayPeriods } from '../records/calendar.ts';
import { searchQuals } from '../records/quals.ts';
import { ALL, readScope } from '../records/report-scope.ts';
import { type BudgetKey, budgetsOf, listBudgets } from './budgets.ts';
import { type QualsInYear, unstaffedClasses, usualRates } from './estimates.ts';
import { type AccountCharge, outstandingAdjustments, signedWork, unsignedWork } from './scheduled.ts';

export const FIGURES = ['budget', 'paid', 'scheduled', 'unstaffed', 'remaining'] as const;

export type Figures = Readonly<Record<(typeof FIGURES)[number], Cents>>;

export interface Account extends BudgetKey, Figures {
  /** False if no budget was entered. `budget` is then zero. */
  readonly hasBudget: boolean;
}

const QUALS_AT_ONCE = 5;

const accountOf = ({ qual, glCode }: Omit<BudgetKey, 'year'>): string => `${qual} ${glCode}`;

function totalsOf(charges: readonly AccountCharge[]): AccountCharge[] {
  return [...groupBy(charges, accountOf).values()].map((own) => {
    const [{ qual, glCode }] = own;
    return { qual, glCode, gross: sumOf(own, (charge) => charge.gross) };
  });
}

/** Every account of these quals that has a budget or a cost, in order. The caller checks who may see them. */
export async function accountsOf(context: Context, { year, quals }: QualsInYear): Promise<Account[]> {
  if (quals.length === 0) return [];
  const usualRate = await usualRates(context, year);
  const budgets = await budgetsOf(context, year, quals);
  const paid: AccountCharge[] = await chargesOfYear(context, year, quals);
  const [scheduled, unstaffed]: [AccountCharge[], AccountCharge[]] = [[], []];
  for (const some of inBatches(quals, QUALS_AT_ONCE)) {
    const asked = { year, quals: some };
    const coming = [
      ...(await unsignedWork(context, asked, usualRate)).lines,
      ...(await signedWork(context, asked)),
      ...(await outstandingAdjustments(context, asked)),
    ];
    scheduled.push(...totalsOf(coming));
    unstaffed.push(...totalsOf(await unstaffedClasses(context, asked, usualRate)));
    // A whole college takes a while, and the other terminals share this process.
    await nextTurn();
  }

  const budgeted = new Map(budgets.map((budget) => [accountOf(budget), budget.amount]));
  const costs = [paid, scheduled, unstaffed].map(
    (charges) => new Map(totalsOf(charges).map((total) => [accountOf(total), total.gross])),
  );
  const charged = [...paid, ...scheduled, ...unstaffed].filter(({ gross }) => gross !== 0);
  const named = sortedBy([...budgets, ...charged], (each) => [accountOf(each)]);
  return [...groupBy(named, accountOf)].map(([account, [{ qual, glCode }]]) => {
    const [paid = cents(0), scheduled = cents(0), unstaffed = cents(0)] = costs.map((cost) =>
      cost.get(account),
    );
    const budget = budgeted.get(account) ?? cents(0);
    const remaining = cents(budget - paid - scheduled - unstaffed);
    return {
      year,
      qual,
      glCode,
      hasBudget: budgeted.has(account),
      budget,
      paid,
      scheduled,
      unstaffed,
      remaining,
    };
  });
}

export interface ListedAccount extends Account {
  readonly qualName: string;
  readonly division: string;
  /** The campus's letter. */
  readonly campus: string;
}

export interface BudgetChoice {
  readonly year: number;
  /** A campus, a division, a qual or all. */
  readonly scope: string;
}

/** Budget against actual, as far as the user's quals cover the scope. */
export async function budgetStatus(
  context: Context,
  { year, scope: typed }: BudgetChoice,
): Promise<ListedAccount[]> {
  const scope = await readScope(context, typed);
  const quals = (await searchQuals(context)).map(({ qual }) => qual).filter((qual) => scope.covers(qual));
  return (await accountsOf(context, { year, quals })).map((account) => ({
    ...account,
    qualName: scope.qualName(account.qual),
    division: account.qual.slice(0, 5),
    campus: account.qual.charAt(0),
  }));
}

const MOST_QUALS_UNASKED = 50;

/** Whether the user's quals are few enough to add them all up before being asked to. */
export async function hasFewQuals(context: Context): Promise<boolean> {
  const own = (await searchQuals(context)).filter(({ qual }) => worksInQual(context.actor, qual));
  return own.length <= MOST_QUALS_UNASKED;
}

/** Of one year, or else of each that has a budget or a pay calendar. */
export async function budgetStatusByYear(context: Context, only?: number): Promise<Account[]> {
  const known = [
    ...(await listBudgets(context)).map(({ year }) => year),
    ...(await listPayPeriods(context)).map(({ period }) => academicYearOf(period)),
  ];
  const accounts: Account[] = [];
  for (const year of only === undefined ? [...new Set(known)].sort() : [only])
    accounts.push(...(await budgetStatus(context, { year, scope: ALL })));
  return accounts;
}

export interface StatusLine extends Figures {
  readonly code: string;
  readonly name: string;
  /** Null on a total. */
  readonly account: Account | null;
}

export function totalLine(code: string, name: string, accounts: readonly Figures[]): StatusLine {
  return { code, name, account: null, ...sumsOf(accounts, ...FIGURES) };
}

/** The accounts, with a total after each division and each campus. */
export function withSubtotals(accounts: readonly ListedAccount[]): StatusLine[] {
  return [...groupBy(accounts, (account) => account.campus)].flatMap(([campus, ofCampus]) => [
    ...[...groupBy(ofCampus, (account) => account.division)].flatMap(([division, own]) => [
      ...own.map((account) => ({ ...account, code: account.qual, name: account.qualName, account })),
      totalLine(division, 'Division', own),
    ]),
    totalLine(campus, 'Campus', ofCampus),
  ]);
}

export function explainRemaining({ budget, paid, scheduled, unstaffed, remaining }: Figures): Explanation {
  return [
    table([
      ['', formatMoney(budget), 'budget'],
      ['-', formatMoney(paid), "in payroll files, for this year's work"],
      ['-', formatMoney(scheduled), 'assigned or approved, and not yet released'],
      ['-', formatMoney(unstaffed), 'estimated for classes without an instructor'],
      ['=', formatMoney(remaining), remaining < 0 ? 'over budget' : 'remaining'],
    ]),
  ];
}
