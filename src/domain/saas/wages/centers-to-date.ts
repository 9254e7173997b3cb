// What opening balances and manual checks add to a run's totals to date.
import type { Db } from '#db/store';
import type { SaasRecordTables } from '#db/tables/saas-records';
import { type Day, monthOf } from '#values/day';
import { type Cents, cents } from '#values/hundredths';
import { quarterOf } from '#values/quarter';
import type { Run } from '../runs/runs.ts';
import { daysOfYear, paidOutsideRuns } from './paid.ts';
import { type LabelledLine, linesOutsideRuns } from './year-to-date.ts';

/** `amount` is its part of the year. */
interface CenterLine extends LabelledLine {
  readonly center: string;
  readonly centerName: string;
  readonly centerType: SaasRecordTables['centers']['type'];
  readonly month: Cents;
  readonly quarter: Cents;
}

/** An opening balance counts in no month, and in a quarter only if it was given by quarter. */
export async function totalsOutsideRuns(db: Db, run: Run): Promise<CenterLine[]> {
  if (run.type === 'allotment') return [];
  const centers = await db
    .selectFrom('centers')
    .select(['center', 'name as centerName', 'type as centerType'])
    .execute();
  return (await paidOutsideRuns(db, daysOfYear(run.taxYear), 'center')).flatMap((paid) => {
    const isManual = paid.source === 'manual';
    const center = centers.find((each) => each.center === paid.key);
    if (!center) throw new Error(`Wages were paid at center ${paid.key}, which is not on file`);
    if (isManual && paid.day > run.effectiveDate) return [];
    return linesOutsideRuns(paid).map((line) => {
      const inSame = (periodOf: (day: Day) => number, isKnown: boolean): Cents =>
        isKnown && periodOf(paid.day) === periodOf(run.effectiveDate) ? line.amount : cents(0);
      return {
        ...line,
        ...center,
        month: inSame(monthOf, isManual),
        quarter: inSame(quarterOf, !paid.isUndivided),
      };
    });
  });
}
