import { setImmediate } from 'node:timers/promises';
import type { Actor } from '../../access/actor.ts';
import type { Change, Site } from '../../site/context.ts';

const PAYMENTS_A_COMMIT = 1000;
const SUMMARIES = [
  'payTotals',
  'centerPay',
  'transfers',
  'transferItems',
  'payExceptions',
  'spotChecks',
  'netChanges',
] as const;

/** Gives whether any are left. It stops as soon as the run is someone else's. */
async function discardSome({ db }: Change, runId: number, presence: string | null): Promise<boolean> {
  const run = await db
    .selectFrom('payRuns')
    .select(['status', 'presence'])
    .where('id', '=', runId)
    .executeTakeFirst();
  if (run?.presence !== presence || run.status !== (presence === null ? 'scheduled' : 'running'))
    return false;
  const some = await db
    .selectFrom('payments')
    .select('id')
    .where('runId', '=', runId)
    .limit(PAYMENTS_A_COMMIT)
    .execute();
  const ids = some.map((payment) => payment.id);
  if (ids.length > 0) {
    await db.deleteFrom('payLines').where('paymentId', 'in', ids).execute();
    await db.deleteFrom('payments').where('id', 'in', ids).execute();
  }
  if (ids.length === PAYMENTS_A_COMMIT) return true;
  for (const table of SUMMARIES) await db.deleteFrom(table).where('runId', '=', runId).execute();
  return false;
}

/** Removes what was figured for a run that is Scheduled, or that `presence` is running, in short transactions. */
export async function discardFigures(
  site: Site,
  actor: Actor,
  runId: number,
  presence: string | null = null,
): Promise<void> {
  // Awaited queries never yield, and a server has other terminals to answer.
  while (await site.change(actor, (change) => discardSome(change, runId, presence))) await setImmediate();
}
