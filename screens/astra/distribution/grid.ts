import { explainShare } from '#domain/astra/distribution/explain-share';
import { STATE_MARKS } from '#domain/astra/distribution/period-states';
import type { Distribution, DistributionRow } from '#domain/astra/distribution/views';
import { employeeName } from '#domain/astra/records/employees';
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

/** A row for each assignment and a column for each check. `input` names the input of an open period. */
export function gridColumns<Inputs>(
  { periods, total }: Distribution,
  input?: (period: Period) => keyof Inputs & string,
): Column<DistributionRow, Inputs>[] {
  return [
    ['G/LVar', 6, (row) => row.glCode, () => 'TOTAL'],
    ['Cam', 3, (row) => row.campus],
    ['Ref.#', 6, (row) => row.reference],
    ['Pnts', 6, (row) => asPoints(row.points), () => asPoints(total)],
    ['Qual1', 6, (row) => row.qual],
    ...periods.map((each): Column<DistributionRow, Inputs> => {
      const heading = `${each.period}\n${asDay(each.checkDate, 'MM/DD')} `;
      const show = (row: DistributionRow): Shown => showShare(row, each.period);
      const sum = `${formatHundredths(each.total)} `;
      return input && each.open
        ? [heading, input(each.period), show, () => sum]
        : [heading, 7, show, () => ({ text: sum, numeric: true })];
    }),
  ];
}

export const GRID_HEAD = `
Employee:   {name                                  }  {id     }
Home Qual1: {home                                  }
                                P A Y   P E R I O D S
...`;

export const GRID_PICTURE = `${GRID_HEAD}
Employee Id: {employeeId}     Year/Term: {term}`;

export const showEmployee = ({ employee, home }: Distribution): Record<'name' | 'id' | 'home', Shown> => ({
  name: employeeName(employee),
  id: employee.employeeId,
  home,
});
