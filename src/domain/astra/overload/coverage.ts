import { formatHundredths as show, minus, type Points, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Term } from '#values/term';
import type { Context } from '../../site/context.ts';
import type { PointTotals } from '../assignments/totals.ts';
import { loadCalendar, periodIn, shareState } from '../distribution/period-states.ts';

/** The term's designated points that can no longer be taken back. */
async function closedDesignations(context: Context, employeeId: string, term: Term): Promise<Points> {
  const calendar = await loadCalendar(context);
  const shares = await context.db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .innerJoin('shares', 'shares.portionId', 'portions.id')
    .selectAll('shares')
    .where((where) => where.and({ employeeId, term }))
    .where('kind', '<>', 'pay')
    .execute();
  const closed = shares.filter((share) => shareState(share, periodIn(calendar, share.period)) !== 'open');
  return sumOf(closed, (share) => share.points);
}

/** Refuses a change that has left more designated than there is overload, or added to such an excess. */
export async function requireDesignationsCovered(
  context: Context,
  employeeId: string,
  term: Term,
  before: PointTotals,
  { designated, overload }: PointTotals,
): Promise<void> {
  if (designated <= overload || designated - overload <= before.designated - before.overload) return;
  const closed = await closedDesignations(context, employeeId, term);
  refuse(
    closed > overload
      ? `${show(closed)} overload points are frozen or paid. Keep ${show(minus(closed, overload))} more points assigned`
      : `${show(designated)} points are designated but overload would be ${show(overload)}. Undesignate first`,
    'points',
  );
}
