import { hasRole } from '#domain/access/actor';
import { unendedRuns } from '#domain/control/running-jobs';
import type { JobStatus } from '#domain/control/schedule';
import type { Context } from '#domain/site/context';
import type { Notice, Urgency } from '#domain/site/notice-list';
import { JOBS } from './job-list.ts';
import type { Job } from './job.ts';
import { statusesInUse } from './jobs-in-use.ts';

const MOST_NAMED = 2;

function about(
  urgency: Urgency,
  statuses: readonly JobStatus<Job>[],
  one: string,
  several: string,
): Notice[] {
  if (statuses.length === 0) return [];
  const names = statuses.map(({ job }) => job.name);
  const who = names.length > MOST_NAMED ? `${names.length} jobs` : names.join(' and ');
  return [{ urgency, code: 'PC.JS', text: `${who} ${names.length === 1 ? one : several}` }];
}

/** For everyone, what a running job announces. For operators, the jobs that failed, are late or are held. */
export async function jobNotices(context: Context): Promise<Notice[]> {
  const { live } = await unendedRuns(context);
  const announced = JOBS.flatMap(({ name, notice }): Notice[] =>
    notice && live.some(({ job }) => job === name) ? [{ urgency: 'news', text: notice }] : [],
  );
  if (!hasRole(context.actor, ['operator'])) return announced;
  const statuses = await statusesInUse(context);
  const failed = statuses.filter((status) => status.failed);
  const late = statuses.filter((status) => status.lateFor);
  const held = statuses.filter((status) => status.heldBy && status.owed);
  return [
    ...announced,
    ...about('wrong', failed, 'failed', 'failed'),
    ...about('overdue', late, 'is late', 'are late'),
    ...about('waiting', held, 'is held past its time', 'are held past their time'),
  ];
}
