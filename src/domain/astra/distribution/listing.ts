import type { Period, Term } from '#values/term';
import { requireRole, worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { VIEWERS } from '../roles.ts';
import { loadCalendar, periodIn, shareState } from './period-states.ts';
import { PAY_OUT, type PortionKind, type ShownShare } from './views.ts';

export interface ListedShare extends ShownShare {
  readonly employeeId: string;
  readonly term: Term;
  readonly qual: string;
  readonly reference: string;
  readonly kind: PortionKind;
  readonly period: Period;
}

/** Every share in the user's quals, by employee, term, class and period. */
export async function listShares(context: Context): Promise<ListedShare[]> {
  requireRole(context.actor, VIEWERS);
  const calendar = await loadCalendar(context);
  const rows = await context.db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select([
      'employeeId',
      'assignments.term',
      'assignments.qual',
      'reference',
      'taskCode',
      'kind',
      'period',
      'shares.points',
      'rosterLineId',
      'released',
      'paidBefore',
    ])
    .orderBy('employeeId')
    .orderBy('assignments.term')
    .orderBy('assignments.qual')
    .orderBy('reference')
    .orderBy('portionId')
    .orderBy('period')
    .execute();
  return rows
    .filter((row) => worksInQual(context.actor, row.qual))
    .map(({ taskCode, reference, rosterLineId, released, paidBefore, ...row }) => ({
      ...row,
      reference: reference ?? taskCode ?? PAY_OUT,
      state: shareState({ rosterLineId, released, paidBefore }, periodIn(calendar, row.period)),
    }));
}
