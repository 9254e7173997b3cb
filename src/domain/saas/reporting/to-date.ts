import type { LineKind } from '#db/tables/saas-pay';
import type { Day } from '#values/day';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, sumOf } from '#values/hundredths';
import type { Context } from '../../site/context.ts';
import { payCode } from '../codes.ts';
import { type FiguredRun, figuredRuns } from './chosen-run.ts';

export type ToDate = Readonly<Record<'current' | 'month' | 'quarter' | 'year', Cents>>;

export interface CodeTotal extends ToDate {
  readonly center: string;
  readonly centerName: string;
  readonly centerType: 'CONTRACT' | 'CCC';
  readonly code: string;
  readonly description: string;
}

const monthOf = (day: Day): number => Number(day.slice(5, 7));
const quarterOf = (day: Day): number => Math.ceil(monthOf(day) / 3);

/** Allotment runs pay allottees what other runs book as the students' earnings, so the two are never added. */
async function runsOfYearThrough(context: Context, run: FiguredRun): Promise<FiguredRun[]> {
  return (await figuredRuns(context)).filter(
    (other) =>
      other.id === run.id ||
      (other.status === 'finalized' &&
        other.taxYear === run.taxYear &&
        other.effectiveDate <= run.effectiveDate &&
        (other.type === 'allotment') === (run.type === 'allotment')),
  );
}

/** By center and code: the run as it was figured, and the totals through its bank effective date, less backouts. */
export async function totalsToDate(
  context: Context,
  run: FiguredRun,
  kinds: readonly LineKind[],
): Promise<CodeTotal[]> {
  const { db } = context;
  const runs = await runsOfYearThrough(context, run);
  const idsOf = (counts: (day: Day) => boolean): number[] =>
    runs.filter((each) => counts(each.effectiveDate)).map(({ id }) => id);
  const inYear = idsOf(() => true);
  const inQuarter = idsOf((day) => quarterOf(day) === quarterOf(run.effectiveDate));
  const inMonth = idsOf((day) => monthOf(day) === monthOf(run.effectiveDate));

  const figured = await db
    .selectFrom('payTotals')
    .innerJoin('centers', 'centers.center', 'payTotals.center')
    .select(['runId', 'centers.center', 'name', 'type', 'code', 'amount'])
    .where('runId', 'in', inYear)
    .where('kind', 'in', kinds)
    .execute();
  const backouts = await db
    .selectFrom('payments')
    .innerJoin('payLines', 'paymentId', 'payments.id')
    .select(['runId', 'center', 'code', 'amount'])
    .where('backoutDate', '>=', `${run.taxYear - 1}-01-01` as Day)
    .where('kind', 'in', kinds)
    .execute();
  const keyOf = (row: { center: string; code: string }): string => `${row.center} ${row.code}`;
  const backedOut = groupBy(backouts, keyOf);

  const totals = Array.from(groupBy(figured, keyOf), ([key, rows]) => {
    const [{ center, name, type, code }] = rows;
    const net = [...rows, ...(backedOut.get(key) ?? [])];
    const over = (amounts: typeof net, ids: readonly number[]): Cents =>
      sumOf(
        amounts.filter((row) => ids.includes(row.runId)),
        (row) => row.amount,
      );
    return {
      center,
      centerName: name,
      centerType: type,
      code,
      description: payCode(code).title,
      current: over(rows, [run.id]),
      month: over(net, inMonth),
      quarter: over(net, inQuarter),
      year: over(net, inYear),
    };
  });
  return sortedBy(totals, (total) => [total.center, total.code]);
}
