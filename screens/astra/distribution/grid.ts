import { STATE_MARKS } from '#domain/astra/distribution/period-states';
import { type Distribution, type DistributionRow, explainShare } from '#domain/astra/distribution/views';
import { asDay, asPoints, type Column, type Shown } from '#forms/kit';
import { formatHundredths } from '#values/hundredths';
import type { Period } from '#values/term';

/** The columns that stay while PF10 and PF11 move through the pay periods. */
export const FIXED_COLUMNS = 5;

function showShare({ portionId, shares }: DistributionRow, period: Period): Shown {
  const share = shares.get(period);
  const text = share ? `${formatHundredths(share.points)}${STATE_MARKS[share.state].padEnd(1)}` : '';
  return { text, numeric: true, why: (context) => explainShare(context, portionId, period) };
}

/** A row for each assignment and a column for each check. */
export function gridColumns({ periods, total }: Distribution): Column<DistributionRow>[] {
  return [
    ['G/LVar', 6, (row) => row.glCode, () => 'TOTAL'],
    ['Cam', 3, (row) => row.campus],
    ['Ref.#', 6, (row) => row.reference],
    ['Pnts', 6, (row) => asPoints(row.points), () => asPoints(total)],
    ['Qual1', 6, (row) => row.qual],
    ...periods.map((each): Column<DistributionRow> => [
      `${each.period}\n${asDay(each.checkDate, 'MM/DD')} `,
      7,
      (row) => showShare(row, each.period),
      () => ({ text: `${formatHundredths(each.total)} `, numeric: true }),
    ]),
  ];
}
