import { checkSplit, equalSplit, type SummerSplit } from '#domain/astra/assignments/assign-class';
import { employeeName, findEmployee } from '#domain/astra/records/employees';
import { ask, asPoints, field, optional, tabAfter, type Visit } from '#forms/kit';
import { formatHundredths as show, minus, notBelowZero, type Points, pointsType } from '#values/hundredths';
import { refuse } from '#values/refusal';

/** Asks how an instructor's points in a class over both summers are split. */
export async function askSummerSplit(visit: Visit, employeeId: string, total: Points): Promise<SummerSplit> {
  const equal = equalSplit(total);
  const employee = await findEmployee(visit.context, employeeId);
  // Saving refuses an unknown employee, with the cursor on their line.
  if (!employee) return equal;
  const rest = (other: Points): Points => notBelowZero(minus(total, other));
  const split = await ask(visit, {
    title: 'Split Summer A/Summer B',
    picture: `
{id     } {name                        }

  POINTS    SMRA       SMRB
{points}    {summerA}  {summerB}`,
    fields: {
      summerA: tabAfter(optional(field('SMRA', pointsType))),
      summerB: optional(field('SMRB', pointsType)),
    },
    show: { id: employeeId, name: employeeName(employee), points: asPoints(total) },
    hint: `Type each summer's points, or only ENTER for ${show(equal.summerA)} and ${show(equal.summerB)}`,
    accept({ summerA, summerB }) {
      const first = summerA ?? (summerB === null ? equal.summerA : rest(summerB));
      return checkSplit(total, { summerA: first, summerB: summerB ?? rest(first) });
    },
  });
  return split ?? refuse('Nothing was added. Press ENTER to go on');
}
