import { formatHundredths as show, least, minus, notBelowZero } from '#values/hundredths';
import type { Term } from '#values/term';
import type { Change } from '../../site/context.ts';
import { closedDesignations } from '../assignments/limits.ts';
import { loadTotals } from '../assignments/totals.ts';
import { setEarnedPoints } from '../distribution/set-earned-points.ts';
import { EARNING_COLUMNS } from '../distribution/earning.ts';
import { requireEmployee } from '../records/employees.ts';

/**
 * Cuts a term's designations back to the overload that is left, the latest first, and says whether it cut any. What
 * has been paid or banked beyond that becomes an overpayment. With `if paid`, it leaves a person to choose what to
 * undesignate as long as that would be enough.
 */
export async function withdrawOverload(
  change: Change,
  { employeeId, term }: { readonly employeeId: string; readonly term: Term },
  when: 'always' | 'if paid',
): Promise<boolean> {
  const portions = await change.db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select([...EARNING_COLUMNS, 'portions.id', 'assignmentId'])
    .where('employeeId', '=', employeeId)
    .where('assignments.term', '=', term)
    .where('kind', '<>', 'pay')
    .orderBy('designatedOn', 'desc')
    .orderBy('portions.id', 'desc')
    .execute();
  if (portions.length === 0) return false;
  const { designated, overload } = (await loadTotals(change, await requireEmployee(change, employeeId), term))
    .term;
  let excess = notBelowZero(minus(designated, overload));
  if (
    excess === 0 ||
    (when === 'if paid' && (await closedDesignations(change, employeeId, term)) <= overload)
  )
    return false;

  // A discontinued assignment is overpaid in any case, so cutting it would leave as much wrongly paid as before.
  for (const portion of portions.sort(
    (first, second) => Number(!!first.discontinuedOn) - Number(!!second.discontinuedOn),
  )) {
    const held = minus(portion.portionPoints, portion.unearned);
    const cut = least(held, excess);
    if (cut === 0) continue;
    excess = minus(excess, cut);
    await setEarnedPoints(change, { ...portion, points: minus(held, cut) }, 'Less overload');
    change.audit(
      'undesignate',
      `assignment ${portion.assignmentId}`,
      `${show(cut)} taken back: overload is ${show(overload)}`,
    );
  }
  return true;
}
