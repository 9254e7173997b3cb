import { refuse } from '#values/refusal';
import type { Change, Context } from '../../site/context.ts';
import { lastRun, loadRun, type Run } from './history.ts';
import type { NewRun } from './record.ts';

const endedBadly = (run: Run | null): run is Run => run?.status === 'failed' || run?.status === 'killed';

/** A failure stands until the job runs again or an operator acknowledges it. */
export const failureStands = (last: Run | null): last is Run =>
  endedBadly(last) && last.acknowledgedBy === null;

async function lastFailure(context: Context, job: string): Promise<Run> {
  const last = await lastRun(context, job);
  return endedBadly(last) ? last : refuse(`The last run of ${job} did not fail`);
}

export async function acknowledgeFailure(change: Change, job: string): Promise<void> {
  const { id } = await lastFailure(change, job);
  await change.db
    .updateTable('jobRuns')
    .set({ acknowledgedBy: change.actor.userId })
    .where('id', '=', id)
    .execute();
  change.audit('acknowledge', `job ${job}`, `run ${id}`);
}

/** How to go on from the job's failed run. A step that an upgrade has since changed counts as not done. */
export async function restartOf(
  context: Context,
  job: string,
  titles: readonly string[],
): Promise<Required<Pick<NewRun, 'options' | 'restart'>>> {
  const { id, options, steps } = await loadRun(context, (await lastFailure(context, job)).id);
  const first = titles.findIndex(
    (title, position) => steps[position]?.title !== title || !steps[position].status.startsWith('done'),
  );
  return { options, restart: { runId: id, stepsDone: Math.max(first, 0) } };
}
