// Past runs of jobs: reading them, dealing with a failure, and putting them into words.
import type { RunStatus, StepStatus } from '#db/tables/production-control';
import type { Day } from '#values/day';
import { formatMoment, type Moment, momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import { requireRole } from '../access/actor.ts';
import type { Change, Context, Slice } from '../site/context.ts';
import { KILLED, type NewRun, type RunRow, unendedRuns } from './running-jobs.ts';
import { historyDaysKept, scheduleTimeZone } from './settings.ts';

const MILLISECONDS_A_DAY = 86_400_000;

export interface JobRun {
  readonly id: number;
  readonly job: string;
  readonly status: RunStatus;
  readonly cause: string;
  /** In the schedule's zone. */
  readonly started: Moment;
  readonly elapsedMilliseconds: number;
  /** It ended, or still runs, past its deadline. */
  readonly late: boolean;
  readonly scheduledDay: Day | null;
  readonly restartOf: number | null;
  readonly options: Readonly<Record<string, string>>;
  readonly userId: string;
  readonly acknowledgedBy: string | null;
}

interface RunStep {
  readonly title: string;
  readonly status: StepStatus;
  readonly counts: Readonly<Record<string, number>>;
  readonly elapsedMilliseconds: number;
  readonly log: readonly string[];
}

/** A run whose process died reads as killed at once, before anything has stored that. */
async function runsOf(context: Context, rows: readonly RunRow[]): Promise<JobRun[]> {
  const unended = rows.some((row) => row.status === 'running');
  const dead = new Set(unended ? (await unendedRuns(context)).dead.map(({ id }) => id) : []);
  return rows.map((row) => {
    const { id, job, elapsedMilliseconds, scheduledDay, restartOf, userId, acknowledgedBy } = row;
    const ended = row.endedEpochMilliseconds ?? context.now.epochMilliseconds;
    return {
      ...{ id, job, elapsedMilliseconds, scheduledDay, restartOf, userId, acknowledgedBy },
      ...(dead.has(id) ? { status: 'killed', cause: KILLED } : { status: row.status, cause: row.cause }),
      started: momentAt(row.startedEpochMilliseconds, context.setting(scheduleTimeZone)),
      late: ended > (row.dueEpochMilliseconds ?? Infinity),
      options: JSON.parse(row.options) as JobRun['options'],
    };
  });
}

/** Newest first, of one job or of all. */
export async function runHistory(
  context: Context,
  job: string | null,
  { offset, limit }: Slice,
  idleJobs: readonly string[] = [],
): Promise<JobRun[]> {
  requireRole(context.actor, ['operator']);
  let all = context.db.selectFrom('jobRuns').selectAll().orderBy('id', 'desc').limit(limit).offset(offset);
  if (idleJobs.length > 0)
    all = all.where((where) =>
      where.or([
        where('job', 'not in', idleJobs),
        where('scheduledDay', 'is', null),
        where('status', '<>', 'done'),
      ]),
    );
  return runsOf(context, await (job === null ? all : all.where('job', '=', job)).execute());
}

export async function lastRun(context: Context, job: string): Promise<JobRun | null> {
  return (await runHistory(context, job, { offset: 0, limit: 1 }))[0] ?? null;
}

export async function loadRun(context: Context, id: number): Promise<JobRun & { steps: RunStep[] }> {
  requireRole(context.actor, ['operator']);
  const { db } = context;
  const rows = await db.selectFrom('jobRuns').selectAll().where('id', '=', id).execute();
  const [run] = await runsOf(context, rows);
  if (!run) refuse(`There is no run ${id}`);
  const steps = await db
    .selectFrom('jobSteps')
    .selectAll()
    .where('runId', '=', id)
    .orderBy('position')
    .execute();
  const log = await db.selectFrom('jobLog').selectAll().where('runId', '=', id).orderBy('id').execute();
  return {
    ...run,
    steps: steps.map(({ position, title, status, counts, elapsedMilliseconds }) => ({
      title,
      status: status === 'running' ? run.status : status,
      counts: JSON.parse(counts) as RunStep['counts'],
      elapsedMilliseconds,
      log: log.filter((row) => row.position === position).map(({ line }) => line),
    })),
  };
}

/** Each job's last run stays however old it is, and so does a run that a later one restarted. Gives the count. */
export async function purgeHistory(change: Change): Promise<number> {
  requireRole(change.actor, ['operator']);
  const before = change.now.epochMilliseconds - change.setting(historyDaysKept) * MILLISECONDS_A_DAY;
  const runs = change.db.selectFrom('jobRuns');
  const { numDeletedRows } = await change.db
    .deleteFrom('jobRuns')
    .where('endedEpochMilliseconds', '<', before)
    .where('id', 'not in', runs.select(({ fn }) => fn.max('id').as('id')).groupBy('job'))
    .where('id', 'not in', runs.select('restartOf').where('restartOf', 'is not', null))
    .executeTakeFirst();
  return Number(numDeletedRows);
}

const endedBadly = (run: JobRun | null): run is JobRun =>
  run?.status === 'failed' || run?.status === 'killed';

/** A failure is open until the job runs again or an operator acknowledges it. */
export const isOpenFailure = (last: JobRun | null): last is JobRun =>
  endedBadly(last) && last.acknowledgedBy === null;

async function lastFailure(context: Context, job: string): Promise<JobRun> {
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

/** How to restart the job's failed run. A step that an upgrade has since changed counts as not done. */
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

/** `0.4 s`, `12 min` */
export function formatElapsed(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  return seconds < 600 ? `${seconds.toFixed(seconds < 100 ? 1 : 0)} s` : `${Math.round(seconds / 60)} min`;
}

/** `files taken: 2, files rejected: 1` */
export function describeCounts(counts: RunStep['counts']): string {
  return Object.entries(counts)
    .map(([what, howMany]) => `${what}: ${howMany}`)
    .join(', ');
}

export const describeStatus = ({ status, late }: JobRun): string => (late ? `${status}, late` : status);

export function describeOrigin({ scheduledDay, restartOf, userId, options }: JobRun): string {
  if (scheduledDay) return `schedule of ${scheduledDay}`;
  const given = Object.entries(options).map(([name, text]) => ` --${name} ${text}`);
  return `${restartOf ? `restart of ${restartOf} by ` : ''}${userId}${given.join('')}`;
}

export function describeRun(run: JobRun): string {
  return `Run ${run.id} of ${run.job}: ${describeStatus(run)}. Started ${formatMoment(run.started)}, ${describeOrigin(run)}`;
}

/** A heading for each step, with its counts and log beneath. */
export function describeSteps(steps: readonly RunStep[]): string[] {
  return steps.flatMap(({ title, status, counts, elapsedMilliseconds, log }, position) => [
    `${position + 1}. ${title}: ${status === 'waiting' ? 'not begun' : status}` +
      (status === 'waiting' || status === 'done before' ? '' : `, ${formatElapsed(elapsedMilliseconds)}`),
    ...[...log, describeCounts(counts)].filter(Boolean).map((line) => `   ${line}`),
  ]);
}
