import { SYSTEM } from '#domain/access/actor';
import { raiseAlert, sendAlerts, wasRaised } from '#domain/control/alerts';
import { endKilledRuns, unendedRuns } from '#domain/control/running-jobs';
import {
  type DueRun,
  type JobStatus,
  nextToStart,
  scheduleStatus,
  SCHEDULING,
} from '#domain/control/schedule';
import type { Site } from '#domain/site/context';
import { scheduledJobTask } from '#tasks/declarations/jobs';
import { inBackground } from '#tasks/task';
import { ADVANCING } from './advance-clock.ts';
import type { Job } from './job.ts';
import { inUse } from './jobs-in-use.ts';
import { failureOfRun } from './run-job.ts';

const CHECK_MILLISECONDS = 1000;
/** For a job whose process could not even begin its run. */
const RETRY_MILLISECONDS = 60_000;

async function noteLateness(site: Site, { job, times, lateFor }: JobStatus<Job>): Promise<void> {
  const subject = `${job.name} ${lateFor}`;
  if (!lateFor || (await wasRaised(await site.read(SYSTEM), subject))) return;
  const message = `${job.name} is late: its run of ${lateFor} was due by ${times.due}`;
  await site.change(SYSTEM, (change) =>
    raiseAlert(change, subject, { job: job.name, event: 'late', message }),
  );
}

/** Records what was killed or is late, and gives the run to start now. It stores nothing when there is nothing new. */
async function checkSchedule(
  site: Site,
  jobs: readonly Job[],
  skip: (job: Job) => boolean,
): Promise<DueRun<Job> | undefined> {
  const context = await site.read(SYSTEM);
  if (context.training && (await context.presences.isUnderWay(ADVANCING))) return undefined;
  if ((await unendedRuns(context)).dead.length > 0) await site.change(SYSTEM, endKilledRuns);
  const statuses = await scheduleStatus(context, jobs);
  const late = statuses.filter(({ lateFor }) => lateFor);
  for (const status of late.length > 0 ? await inUse(context, late) : []) await noteLateness(site, status);
  return nextToStart(statuses, context.now, skip);
}

/** Runs in this process whatever is due, for a site that prefers cron. Gives the failures. */
export async function runDue(
  site: Site,
  jobs: readonly Job[],
  say?: (line: string) => void,
): Promise<string[]> {
  const tried = new Set<Job>();
  const failures: string[] = [];
  for (;;) {
    const due = await checkSchedule(site, jobs, (job) => tried.has(job));
    await sendAlerts(site);
    if (!due) return failures;
    tried.add(due.job);
    const failure = await failureOfRun(due.job, { site, actor: SYSTEM, occurrence: due.occurrence, say });
    if (failure) failures.push(failure);
  }
}

export interface SchedulerLog {
  info(facts: object, message: string): void;
  error(facts: object, message: string): void;
}

/** Starts each job when it is due, in a process of its own. Gives the function that stops, once those have ended. */
export async function startScheduler(
  site: Site,
  jobs: readonly Job[],
  log: SchedulerLog,
): Promise<() => Promise<void>> {
  const presence = await site.presences.announce(SCHEDULING, { isRenewed: true });
  const children = new Map<Job, Promise<void>>();
  const failedAt = new Map<Job, number>();
  const awaitsRetry = (job: Job): boolean =>
    performance.now() - (failedAt.get(job) ?? -Infinity) < RETRY_MILLISECONDS;
  let [stopped, round, alerting] = [false, Promise.resolve(), Promise.resolve()];
  let timer: NodeJS.Timeout | undefined;

  async function start({ job, occurrence }: DueRun<Job>): Promise<void> {
    const facts = { job: job.name, day: occurrence.day };
    log.info(facts, 'job due');
    try {
      await inBackground(site, SYSTEM, scheduledJobTask, facts);
      log.info(facts, 'job ended');
    } catch (err) {
      failedAt.set(job, performance.now());
      log.error({ ...facts, err }, 'job failed');
    }
    children.delete(job);
  }

  async function tick(): Promise<void> {
    try {
      const due = await checkSchedule(site, jobs, awaitsRetry);
      if (due && !stopped && !children.has(due.job)) children.set(due.job, start(due));
      // A slow alert command holds up no job.
      alerting = alerting
        .then(() => sendAlerts(site))
        .catch((err: unknown) => log.error({ err }, 'alerts wait'));
    } catch (err) {
      log.error({ err }, 'the schedule cannot be read');
    }
    if (!stopped) timer = setTimeout(() => void (round = tick()), CHECK_MILLISECONDS);
  }

  round = tick();
  return async () => {
    stopped = true;
    clearTimeout(timer);
    await round;
    await presence.end();
    if (children.size > 0)
      log.info({ jobs: [...children.keys()].map(({ name }) => name) }, 'waiting for jobs');
    await Promise.all([alerting, ...children.values()]);
  };
}
