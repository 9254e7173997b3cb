// The jobs that a site is shown. Those of its other applications still run and find nothing to do, so no work is ever
// skipped: a first ISIR file in the inbox is taken, and financial aid is in use from then on.
import { type JobRun, runHistory } from '#domain/control/run-history';
import { type JobStatus, scheduleStatus } from '#domain/control/schedule';
import { listsAllJobs } from '#domain/control/settings';
import { applicationsInUse } from '#domain/site/applications';
import type { Context, Slice } from '#domain/site/context';
import { JOBS } from './job-list.ts';
import type { Job } from './job.ts';

async function unusedJobs(context: Context, jobs: readonly Job[]): Promise<Job[]> {
  const used = await applicationsInUse(context);
  return jobs.filter(({ application }) => application && !used.includes(application));
}

/** An unused job is shown while it is failed, held or overrunning, since a first file could then wait unseen. */
export async function inUse(
  context: Context,
  statuses: readonly JobStatus<Job>[],
): Promise<JobStatus<Job>[]> {
  const unused = await unusedJobs(
    context,
    statuses.map(({ job }) => job),
  );
  return statuses.filter(
    ({ job, failed, heldBy, last }) =>
      !unused.includes(job) || failed || heldBy !== null || (last?.status === 'running' && last.late),
  );
}

export const statusesInUse = async (context: Context): Promise<JobStatus<Job>[]> =>
  inUse(context, await scheduleStatus(context, JOBS));

/** For lists whose rows a macro or a script may count. A setting makes them show every job. */
export const listedStatuses = (context: Context): Promise<JobStatus<Job>[]> =>
  context.setting(listsAllJobs) ? scheduleStatus(context, JOBS) : statusesInUse(context);

/** Unless a job is named, this leaves out the scheduled runs of unused jobs that ended well. */
export async function listedRuns(context: Context, job: string | null, slice: Slice): Promise<JobRun[]> {
  const idle = job !== null || context.setting(listsAllJobs) ? [] : await unusedJobs(context, JOBS);
  return runHistory(
    context,
    job,
    slice,
    idle.map(({ name }) => name),
  );
}
