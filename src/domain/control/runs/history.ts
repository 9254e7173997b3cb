import type { RunStatus, StepStatus } from '#db/tables/production-control';
import type { Day } from '#values/day';
import { type Moment, momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context, Slice } from '../../site/context.ts';
import { historyDaysKept, scheduleTimeZone } from '../settings.ts';
import { KILLED } from './record.ts';
import { type RunRow, unendedRuns } from './running.ts';

const MILLISECONDS_A_DAY = 86_400_000;

export interface Run {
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

export interface Step {
  readonly title: string;
  readonly status: StepStatus;
  readonly counts: Readonly<Record<string, number>>;
  readonly elapsedMilliseconds: number;
  readonly log: readonly string[];
}

/** A run whose process died reads as killed at once, before anything has stored that. */
async function runsOf(context: Context, rows: readonly RunRow[]): Promise<Run[]> {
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
      options: JSON.parse(row.options) as Run['options'],
    };
  });
}

/** Newest first, of one job or of all. */
export async function runHistory(
  context: Context,
  job: string | null,
  { offset, limit }: Slice,
): Promise<Run[]> {
  requireRole(context.actor, ['operator']);
  const all = context.db.selectFrom('jobRuns').selectAll().orderBy('id', 'desc').limit(limit).offset(offset);
  return runsOf(context, await (job === null ? all : all.where('job', '=', job)).execute());
}

export async function lastRun(context: Context, job: string): Promise<Run | null> {
  return (await runHistory(context, job, { offset: 0, limit: 1 }))[0] ?? null;
}

export async function loadRun(context: Context, id: number): Promise<Run & { steps: Step[] }> {
  requireRole(context.actor, ['operator']);
  const { db } = context;
  const [run] = await runsOf(
    context,
    await db.selectFrom('jobRuns').selectAll().where('id', '=', id).execute(),
  );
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
      counts: JSON.parse(counts) as Step['counts'],
      elapsedMilliseconds,
      log: log.filter((row) => row.position === position).map(({ line }) => line),
    })),
  };
}

/** Each job's last run stays however old it is, and so does a run that a later one went on from. Gives the count. */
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
