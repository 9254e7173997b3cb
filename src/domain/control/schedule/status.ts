import type { Day } from '#values/day';
import { type Moment, momentAt } from '#values/moment';
import type { Context } from '../../site/context.ts';
import { failureStands } from '../runs/failures.ts';
import { lastRun, type Run } from '../runs/history.ts';
import { loadSchedule, type ScheduledJob, type ScheduleLine } from './schedule.ts';
import { firstAfter, latestBy, type Occurrence } from './timetable.ts';

/** How long a backlog waits for one of its runs, so that a job that hangs does not stop the rest. */
const BACKLOG_PATIENCE_MILLISECONDS = 3_600_000;

export interface JobStatus<J extends ScheduledJob> extends ScheduleLine<J> {
  readonly last: Run | null;
  /** The latest run whose time has come, unless it was made. Earlier ones are never made up. */
  readonly owed: Occurrence | null;
  /** The owed run, or else the coming one. */
  readonly next: Moment | null;
  /** The day of a run that should have ended by now. A held job is not late. */
  readonly lateFor: Day | null;
  readonly failed: boolean;
}

async function lastScheduledDay({ db }: Context, job: string): Promise<Day | null> {
  const { day } = await db
    .selectFrom('jobRuns')
    .select(({ fn }) => fn.max('scheduledDay').as('day'))
    .where('job', '=', job)
    .where('scheduledDay', 'is not', null)
    .executeTakeFirstOrThrow();
  return day;
}

/** Where each job stands now, in the order of the day. */
export async function scheduleStatus<J extends ScheduledJob>(
  context: Context,
  jobs: readonly J[],
): Promise<JobStatus<J>[]> {
  const now = context.now.epochMilliseconds;
  const { calendar, lines } = await loadSchedule(context, jobs);
  const start = await context.db.selectFrom('scheduleStart').selectAll().executeTakeFirstOrThrow();
  const statuses: JobStatus<J>[] = [];
  for (const line of lines) {
    const { job, times, heldBy } = line;
    // Whatever its times have been changed to since, a day up to this one does not come again.
    const madeThrough = (await lastScheduledDay(context, job.name)) ?? '';
    const latest = latestBy(times, calendar, now);
    const owed =
      latest && latest.day > madeThrough && latest.epochMilliseconds >= start.epochMilliseconds
        ? latest
        : null;
    let next = owed ?? firstAfter(times, calendar, now);
    while (next && next.day <= madeThrough) next = firstAfter(times, calendar, next.epochMilliseconds);
    const last = await lastRun(context, job.name);
    const overdue = owed && !heldBy && now > owed.dueEpochMilliseconds ? owed.day : null;
    statuses.push({
      ...line,
      last,
      owed,
      next: next && momentAt(next.epochMilliseconds, calendar.timeZone),
      lateFor: last?.status === 'running' && last.late ? last.scheduledDay : overdue,
      failed: failureStands(last),
    });
  }
  return statuses;
}

/** In one word. */
export function stateOf({ last, failed, lateFor, heldBy, owed }: JobStatus<ScheduledJob>): string {
  if (last?.status === 'running') return lateFor ? 'overrun' : 'running';
  if (failed) return last?.status ?? '';
  if (heldBy) return 'held';
  if (lateFor) return 'late';
  return owed ? 'due' : 'ready';
}

export interface DueRun<J> {
  readonly job: J;
  readonly occurrence: Occurrence;
}

/**
 * The run to start now, if any: the one that has been owed longest. A run that comes due beside another starts on
 * time, but those of a backlog go one after the other, as they would have.
 */
export function nextToStart<J extends ScheduledJob>(
  statuses: readonly JobStatus<J>[],
  now: Moment,
  passOver: (job: J) => boolean,
): DueRun<J> | undefined {
  const [first] = statuses
    .flatMap(({ job, owed, heldBy, last }) =>
      owed && !heldBy && last?.status !== 'running' && !passOver(job) ? [{ job, occurrence: owed }] : [],
    )
    .sort((one, other) => one.occurrence.epochMilliseconds - other.occurrence.epochMilliseconds);
  const goesBefore = ({ last }: JobStatus<J>): boolean =>
    last?.status === 'running' &&
    last.scheduledDay !== null &&
    last.started.epochMilliseconds >= (first?.occurrence.epochMilliseconds ?? 0) &&
    now.epochMilliseconds - last.started.epochMilliseconds < BACKLOG_PATIENCE_MILLISECONDS;
  return statuses.some(goesBefore) ? undefined : first;
}
