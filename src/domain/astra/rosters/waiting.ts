import type { Period } from '#values/term';
import type { Context } from '../../site/context.ts';
import { requirePayPeriod } from '../records/calendar.ts';
import type { RosterKey } from './entries.ts';

// Menus ask these at every change, so they are single queries and price nothing.

/** Rosters that have their last needed signature. */
export function authorizedRosters({ db }: Context, periods: readonly Period[]) {
  return db
    .selectFrom('rosters')
    .innerJoin('rosterSignatures', 'rosterSignatures.rosterId', 'rosters.id')
    .where('period', 'in', periods)
    .where((where) =>
      where.or([where('place', '=', 'level2'), where.and({ place: 'level1', levelsNeeded: 1 })]),
    );
}

/** The period's rosters that would pay someone and are not authorized. */
export async function rostersToSign(context: Context, period: Period): Promise<RosterKey[]> {
  const { db } = context;
  const { beginDate, endDate } = await requirePayPeriod(context, period);
  const columns = ['period', 'qual', 'payClass'] as const;
  return db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .select(columns)
    .where('period', '=', period)
    .where('rosterLineId', 'is', null)
    .where('kind', '<>', 'bank')
    .where(({ exists, selectFrom }) =>
      exists(
        selectFrom('rpas')
          .select('rpas.id')
          .whereRef('rpas.employeeId', '=', 'assignments.employeeId')
          .whereRef('rpas.qual', '=', 'assignments.qual')
          .whereRef('rpas.payClass', '=', 'portions.payClass')
          .whereRef(({ fn }) => fn.coalesce('rpas.glCode', 'portions.glCode'), '=', 'portions.glCode')
          .where('startDate', '<=', endDate)
          .where('endDate', '>=', beginDate),
      ),
    )
    .union(
      db
        .selectFrom('rosterHours')
        .select(columns)
        .where('period', '=', period)
        .where('kind', '=', 'substitute'),
    )
    .union(db.selectFrom('rosters').select(columns).where('period', '=', period))
    .except(authorizedRosters(context, [period]).select(columns))
    .execute();
}

export async function hasPointsOrHours({ db }: Context, period: Period): Promise<boolean> {
  const shares = db.selectFrom('shares').select('period').where('period', '=', period);
  const hours = db.selectFrom('rosterHours').select('period').where('period', '=', period);
  return (await shares.unionAll(hours).limit(1).executeTakeFirst()) !== undefined;
}
