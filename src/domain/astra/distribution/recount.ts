import { formatHundredths as show, type Points, points } from '#values/hundredths';
import type { Findings } from '../../audit/books-check.ts';
import type { Context } from '../../site/context.ts';

async function sharesAddUp({ db }: Context, findings: Findings): Promise<void> {
  const wrong = await db
    .selectFrom('portions')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .leftJoin('shares', 'shares.portionId', 'portions.id')
    .select(['assignmentId', 'employeeId', 'term', 'kind', 'portions.points'])
    .select(({ fn }) => fn.sum<Points | null>('shares.points').as('shared'))
    .groupBy(['portions.id', 'assignments.id'])
    .having(({ eb, fn, lit, ref }) =>
      eb(fn.coalesce(fn.sum('shares.points'), lit(0)), '<>', ref('portions.points')),
    )
    .execute();
  for (const { assignmentId, employeeId, term, kind, points: stored, shared } of wrong)
    findings.fault(
      `Assignment ${assignmentId} of ${employeeId} in ${term} has ${show(stored)} ${kind} points, but their periods add up to ${show(shared ?? points(0))}`,
    );
}

/** What is paid by the point is distributed whole. Of other work, no more is designated than there is. */
async function portionsFit({ db }: Context, findings: Findings): Promise<void> {
  const wrong = await db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .select(['assignments.id', 'employeeId', 'term', 'assignments.points'])
    .select(({ fn }) => fn.sum<Points>('portions.points').as('distributed'))
    .groupBy('assignments.id')
    .having(({ eb, or, and, fn, ref }) => {
      const [distributed, own] = [fn.sum('portions.points'), ref('assignments.points')];
      const paidWhole = eb(fn.count('portions.designatedOn'), '<', fn.countAll());
      return or([eb(distributed, '>', own), and([paidWhole, eb(distributed, '<>', own)])]);
    })
    .execute();
  for (const { id, employeeId, term, points: stored, distributed } of wrong)
    findings.fault(
      `Assignment ${id} of ${employeeId} in ${term} has ${show(stored)} points, but ${show(distributed)} are distributed`,
    );
}

/** A share that names another roster than its assignment's would be charged to the wrong qual, or never paid. */
async function sharesOnTheirRosters({ db }: Context, findings: Findings): Promise<void> {
  const wrong = await db
    .selectFrom('shares')
    .innerJoin('portions', 'portions.id', 'shares.portionId')
    .innerJoin('assignments', 'assignments.id', 'portions.assignmentId')
    .select(['assignmentId', 'employeeId', 'period'])
    .where(({ eb, and, or, not, ref }) => {
      const onNone = or([eb('kind', '=', 'bank'), eb('paidBefore', '=', 1)]);
      const elsewhere = or([
        eb('rosterQual', 'is distinct from', ref('qual')),
        eb('rosterClass', '<>', ref('payClass')),
      ]);
      return or([and([onNone, eb('rosterQual', 'is not', null)]), and([not(onNone), elsewhere])]);
    })
    .execute();
  for (const { assignmentId, employeeId, period } of wrong)
    findings.fault(
      `Assignment ${assignmentId} of ${employeeId} has its share of ${period} on another roster`,
    );
}

export async function recountShares(context: Context, findings: Findings): Promise<void> {
  await sharesAddUp(context, findings);
  await portionsFit(context, findings);
  await sharesOnTheirRosters(context, findings);
}
