// All that a quarter's return takes, as the books stand now.
import { findRows, type Row } from '#db/rows';
import type { Db } from '#db/store';
import { addDays, type Day, dayOf, monthOf } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents, minus, notBelowZero, sumOf } from '#values/hundredths';
import { daysOfQuarter, type Quarter, quarterBefore, quarterOf, quarterOn } from '#values/quarter';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { idsOf, isWithin } from '../queries.ts';
import { VIEWERS } from '../roles.ts';
import { finalizedRuns, unfinishedRuns } from '../runs/runs.ts';
import { totalAmount } from '../types.ts';
import {
  daysOfYear,
  liabilityOf,
  paidSinceMove,
  totalPaid,
  type WagesAndTax,
  wagesPaid,
} from '../wages/paid.ts';
import { dueForQuarter, liabilitiesOf, type Liability } from './deposit-dates.ts';
import { loadDepositor } from './depositor.ts';
import { applyDeposits, type Deposit, openingDeposits } from './deposits.ts';
import {
  ADDITIONAL_MEDICARE_FROM,
  type Amounts,
  type Difference,
  differencesFrom,
  figure941,
  filedAmounts,
  returnDue,
  withoutNegatives,
} from './form-941.ts';

/** A quarter with less tax than this may pay it with the return. */
const SMALL_QUARTER = cents(2_500_00);

export const UNDIVIDED = 'Opening balances are not by quarter. Import them with q1_wages and the rest';

export interface Worksheet extends Quarter {
  /** Line 1. */
  readonly employees: number;
  readonly amounts: Amounts;
  /** In order. */
  readonly paidByDay: readonly (WagesAndTax & { readonly day: Day })[];
  /** Line 16's box, and why the employer has its schedule. */
  readonly box: 'small' | 'monthly' | 'semiweekly';
  readonly why: string;
  /** The tax of each of the three months. */
  readonly months: readonly Cents[];
  readonly scheduleB: readonly Liability[];
  readonly deposits: readonly Deposit[];
  /** The Form 941, and then each Form 941-X. */
  readonly filings: readonly Row<'quarterFilings'>[];
  /** From the latest filing. */
  readonly differences: readonly Difference[];
  readonly warnings: readonly string[];
}

/** Those with wages for a pay period that holds the 12th of the quarter's last month. */
async function countEmployees(db: Db, { year, quarter }: Quarter): Promise<number> {
  const day = dayOf(year, quarter * 3, 12);
  const runs = await finalizedRuns(db)
    .where('type', 'in', ['regular', 'termination'])
    .where('periodBegin', '<=', day)
    .where('periodEnd', '>=', day)
    .execute();
  const paid = db
    .selectFrom('payments')
    .select('studentId')
    .where('runId', 'in', idsOf(runs))
    .groupBy('studentId')
    .having(({ fn }) => fn.sum('wages'), '>', 0);
  const count = db.selectFrom(paid.as('paid')).select(({ fn }) => fn.countAll<number>().as('count'));
  return (await count.executeTakeFirstOrThrow()).count;
}

/** It takes every student's year, so it is figured only when someone paid more Medicare than the employer did. */
async function additionalMedicareWages(db: Db, quarter: Quarter, paid: WagesAndTax): Promise<Cents> {
  if (paid.med === paid.employerMed) return cents(0);
  const excessThrough = async (to: Day): Promise<Cents> => {
    const rows = await wagesPaid(db, { from: daysOfYear(quarter.year).from, to }, 'studentId');
    const students = [...groupBy(rows, ({ key }) => key).values()];
    return sumOf(students, (own) => notBelowZero(minus(totalPaid(own).wages, ADDITIONAL_MEDICARE_FROM)));
  };
  const { from, to } = daysOfQuarter(quarter);
  return minus(await excessThrough(to), await excessThrough(addDays(from, -1)));
}

async function warningsOf(context: Context, quarter: Quarter, amounts: Amounts): Promise<(string | false)[]> {
  const days = daysOfQuarter(quarter);
  const waiting = (await unfinishedRuns(context)).find(
    (run) => run.type !== 'allotment' && isWithin(run.effectiveDate, days),
  );
  return [
    Object.entries(amounts).some(([line, amount]) => line !== '7' && amount < 0) &&
      'A line is below zero. Take it off the quarter in which that pay was made',
    Math.abs(amounts['7']) > 1_00 + Math.abs(amounts['5e']) / 100 &&
      'Line 7 is more than rounding. Check the tax rates and opening balances',
    waiting ? `Run ${waiting.id} pays in this quarter, and counts only once it is finalized` : false,
  ];
}

export async function worksheetOf(context: Context, { year, quarter: number }: Quarter): Promise<Worksheet> {
  const { db, actor } = context;
  requireRole(actor, VIEWERS);
  const quarter = { year, quarter: number };
  const days = daysOfQuarter(quarter);
  // Later quarters are read too: an opening balance that was given only for the year may include this quarter's wages.
  const restOfYear = await wagesPaid(db, { from: days.from, to: daysOfYear(year).to }, 'day');
  const isUndivided = restOfYear.some((row) => row.isUndivided && quarterOf(row.key as Day) > 1);
  const paid = restOfYear.filter(({ key }) => key <= days.to);
  const total = totalPaid(paid);
  const openingTax = liabilityOf(totalPaid(paid.filter(({ source }) => source === 'opening')));
  const made = await findRows(db, 'taxDeposits', quarter, 'id');
  const amounts = figure941(total, await additionalMedicareWages(db, quarter, total), totalAmount(made));

  const depositor = (await loadDepositor(context))(year);
  const nextDay = depositor.deposits.find(({ rule, to }) => rule === 'next day' && to <= days.to);
  const schedule = depositor.startsSemiweekly || nextDay ? 'semiweekly' : 'monthly';
  const isSmall = amounts['12'] < SMALL_QUARTER;
  const liabilities = liabilitiesOf(paid);
  const months = [2, 1, 0].map((back) => ({
    amount: totalAmount(liabilities.filter(({ day }) => monthOf(day) === number * 3 - back)),
  }));
  const filings = await findRows(db, 'quarterFilings', quarter, 'id');
  const filed = filings.at(-1);
  return {
    ...quarter,
    employees: await countEmployees(db, quarter),
    amounts,
    paidByDay: liabilities.map(({ day }) => ({ day, ...totalPaid(paid.filter(({ key }) => key === day)) })),
    box: isSmall ? 'small' : schedule,
    why:
      nextDay && !depositor.startsSemiweekly
        ? `Deposits are semiweekly since the tax reached 100,000.00 on ${nextDay.to}.`
        : `Deposits are ${schedule}. ${depositor.why}`,
    months: withoutNegatives(months).map(({ amount }) => amount),
    scheduleB: withoutNegatives(liabilities).filter(({ amount }) => amount !== 0),
    deposits: [
      ...openingDeposits(openingTax, made),
      ...applyDeposits(dueForQuarter(depositor.deposits, quarter), made),
    ],
    filings,
    differences: filed ? differencesFrom(filedAmounts(filed), amounts) : [],
    warnings: [
      isUndivided && UNDIVIDED,
      ...(await warningsOf(context, quarter, amounts)),
      openingTax !== 0 && "Lines 1, 13, 16 and Schedule B need the old system's deposits and pay dates",
    ].filter((warning) => typeof warning === 'string'),
  };
}

/** The last quarter while its return is still to be filed, and otherwise this one. */
export async function usualQuarter({ db, now }: Context): Promise<Quarter> {
  const last = quarterBefore(quarterOn(now.day));
  const isFiled = (await findRows(db, 'quarterFilings', last)).length > 0;
  return !isFiled && (await paidSinceMove(db, daysOfQuarter(last))).length > 0 ? last : quarterOn(now.day);
}

export function describeFiling(sheet: Worksheet): string {
  const { filings, differences } = sheet;
  const last = filings.at(-1);
  if (!last) return `Form 941 is due on ${returnDue(sheet)}, and is not marked filed`;
  const filed = `Form ${filings.length > 1 ? '941-X' : '941'} marked filed on ${last.day} by ${last.userId}`;
  return differences.length > 0 ? `${filed}. Changed since: 941-X needed` : filed;
}

export const BOXES_OF_LINE_16: Readonly<Record<Worksheet['box'], string>> = {
  small: 'Line 12 is under 2,500.00',
  monthly: 'Monthly schedule depositor',
  semiweekly: 'Semiweekly schedule depositor: attach Schedule B',
};
