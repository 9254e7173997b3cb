import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import type { Period } from '#values/term';
import { worksInQual } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { shareHasRpa } from '../records/rpas.ts';
import type { RosterKey } from './entries.ts';

// Menus ask these at every change, so they are single queries and price nothing.

/** Rosters that have their last needed signature. */
export function authorizedRosters(
  { db }: Context,
  periods: readonly Period[],
): SelectQueryBuilder<Tables, 'rosters' | 'rosterSignatures', object> {
  return db
    .selectFrom('rosters')
    .innerJoin('rosterSignatures', 'rosterSignatures.rosterId', 'rosters.id')
    .where('period', 'in', periods)
    .where((where) =>
      where.or([where('place', '=', 'level2'), where.and({ place: 'level1', levelsNeeded: 1 })]),
    );
}

/** Up to here, the quals' assignments of all years are fewer than one period's shares. */
const FEW_QUALS = 20;

/** Cross joins fix the order in which the tables are read. */
function sharesIn(
  { db }: Context,
  quals: readonly string[],
): SelectQueryBuilder<Tables, 'shares' | 'portions' | 'assignments', object> {
  const joined =
    quals.length <= FEW_QUALS
      ? db.selectFrom('assignments').crossJoin('portions').crossJoin('shares').where('qual', 'in', quals)
      : db.selectFrom('shares').crossJoin('portions').crossJoin('assignments');
  return joined
    .whereRef('portions.id', '=', 'shares.portionId')
    .whereRef('assignments.id', '=', 'portions.assignmentId');
}

/** The period's rosters in the user's quals that would pay someone and are not authorized. */
export async function rostersToSign(context: Context, period: Period): Promise<RosterKey[]> {
  const { db, actor } = context;
  const quals = (await db.selectFrom('quals').select('qual').execute())
    .map(({ qual }) => qual)
    .filter((qual) => worksInQual(actor, qual));
  const columns = ['period', 'qual', 'payClass'] as const;
  const keys = await sharesIn(context, quals)
    .crossJoin('payPeriods')
    .select(['shares.period', 'qual', 'payClass'])
    .where('payPeriods.period', '=', period)
    .where('shares.period', '=', period)
    .where('rosterLineId', 'is', null)
    .where('kind', '<>', 'bank')
    .where('paidBefore', '=', 0)
    .where(shareHasRpa)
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
  return keys.filter(({ qual }) => worksInQual(actor, qual));
}

export async function hasPointsOrHours({ db }: Context, period: Period): Promise<boolean> {
  const shares = db
    .selectFrom('shares')
    .select('period')
    .where('period', '=', period)
    .where('paidBefore', '=', 0);
  const hours = db.selectFrom('rosterHours').select('period').where('period', '=', period);
  return (await shares.unionAll(hours).limit(1).executeTakeFirst()) !== undefined;
}
