import { findRows } from '#db/rows';
import { groupBy } from '#values/groups';
import { atRate, cents, formatHundredths as show, sumOf } from '#values/hundredths';
import type { BooksCheck, Findings } from '../../audit/verify.ts';
import type { Context } from '../../site/context.ts';
import { adjustmentLabel } from './propose.ts';

async function recountAdjustments({ db }: Context, findings: Findings): Promise<void> {
  const signed = await db
    .selectFrom('adjustmentLines')
    .innerJoin('rosters', 'rosters.id', 'adjustmentLines.rosterId')
    .select(['adjustmentId', 'hours', 'hourlyRate', 'gross', 'outcome'])
    .execute();
  const linesOf = groupBy(signed, (line) => line.adjustmentId);
  const settlementsOf = groupBy(await findRows(db, 'adjustmentSettlements', {}), (each) => each.adjustmentId);
  for (const adjustment of await findRows(db, 'adjustments', {}, 'id')) {
    const { id, hours, paidRate, dueRate, amount, outstanding, state, changedBy, answeredBy } = adjustment;
    const fault = (message: string): void => findings.fault(`${adjustmentLabel(id)} ${message}`);
    const [lines, settlements] = [linesOf.get(id) ?? [], settlementsOf.get(id) ?? []];
    const released = sumOf(
      lines.filter(({ outcome }) => outcome === 'released'),
      (line) => line.gross,
    );
    const owed = state === 'proposed' || state === 'approved' ? amount : 0;
    const left = cents(owed - released - sumOf(settlements, (each) => each.amount));
    if (amount !== atRate(hours, dueRate - paidRate)) fault('is not its hours at the difference in rate');
    if (outstanding !== left) fault(`has ${show(outstanding)} outstanding, but should have ${show(left)}`);
    if (state !== 'approved' && lines.length + settlements.length > 0)
      fault('has been paid without approval');
    if (lines.some((line) => line.gross !== atRate(line.hours, line.hourlyRate)))
      fault('has a roster line that is not its hours at its rate');
    if (answeredBy && changedBy.split(' ').includes(answeredBy))
      fault(`was answered by ${answeredBy}, who made the change behind it`);
  }
}

const checks: readonly BooksCheck[] = [{ title: 'ASTRA adjustments', check: recountAdjustments }];

export default checks;
