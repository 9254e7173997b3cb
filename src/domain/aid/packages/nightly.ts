import { inBatches } from '#db/statements';
import { dayOf } from '#values/day';
import { type AidYear, ayrOfAidYear } from '#values/sis-term';
import { type Actor, requireRole } from '../../access/actor.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Context, Site } from '../../site/context.ts';
import { packagesToReview, reviewPackages } from './overawards.ts';

export const PACKAGES_AT_ONCE = 100;

/** Pell alone is never an overaward, so only students with other aid, a poor status or an item on the list are looked at. */
async function studentsToCheck({ db }: Context, aidYear: AidYear): Promise<string[]> {
  const rows = await db
    .selectFrom('aidAwards')
    .select('studentId')
    .where('aidYear', '=', aidYear)
    .union(db.selectFrom('workStudyAwards').select('studentId').where('year', '=', ayrOfAidYear(aidYear)))
    .union(
      db
        .selectFrom('loans')
        .select('studentId')
        .where('endDate', '>=', dayOf(aidYear - 1, 7, 1)),
    )
    .union(db.selectFrom('progressStatuses').select('studentId').where('status', 'not in', ['good', 'plan']))
    .union(db.selectFrom('aidAlerts').select('studentId').where('aidYear', '=', aidYear))
    .execute();
  return rows.map(({ studentId }) => studentId).sort();
}

/** A new ISIR, cost or load can make or mend an overaward. */
export async function reviewYearsPackages(site: Site, actor: Actor, aidYear: AidYear): Promise<void> {
  requireRole(actor, AID_OFFICERS);
  const context = await site.read(actor);
  for (const some of inBatches(await studentsToCheck(context, aidYear), PACKAGES_AT_ONCE)) {
    const stale = await packagesToReview(context, aidYear, some);
    if (stale.length > 0) await site.change(actor, (change) => reviewPackages(change, aidYear, stale));
  }
}
