import { type Actor, requireRole } from '#domain/access/actor';
import { AlreadyRun } from '#domain/control/runs/record';
import { loadSchedule } from '#domain/control/schedule';
import { firstAfter } from '#domain/control/timetable';
import { setClock } from '#domain/site/clock';
import type { Site } from '#domain/site/context';
import { siteTimeZone } from '#domain/site/settings';
import { formatMoment, parseMoment } from '#values/moment';
import { refuse } from '#values/refusal';
import type { Job } from './job.ts';
import { JobFailed, runJob } from './run-job.ts';

export interface Advance {
  readonly site: Site;
  readonly actor: Actor;
  readonly jobs: readonly Job[];
  readonly say?: (line: string) => void;
}

/** Moves a training clock on to `localTime`, stopping at each job that falls due. Gives the failures. */
export async function advanceClock(
  { site, actor, jobs, say }: Advance,
  localTime: string,
): Promise<string[]> {
  const context = await site.read(actor);
  requireRole(actor, ['operator']);
  if (!context.training) refuse('Only the clock of a training installation can be moved');
  const from = context.now.epochMilliseconds;
  const to = parseMoment(localTime, context.setting(siteTimeZone)).epochMilliseconds;
  if (to < from) refuse(`The clock is already at ${formatMoment(context.now)}`);
  const { calendar, lines } = await loadSchedule(context, jobs);
  const runs = lines.flatMap(({ job, times, heldBy }) => {
    const found = [];
    for (
      let next = heldBy ? null : firstAfter(times, calendar, from);
      next && next.epochMilliseconds <= to;
      next = firstAfter(times, calendar, next.epochMilliseconds)
    )
      found.push({ job, occurrence: next });
    return found;
  });
  runs.sort((first, second) => first.occurrence.epochMilliseconds - second.occurrence.epochMilliseconds);
  const failures: string[] = [];
  for (const { job, occurrence } of runs) {
    await site.change(actor, (change) =>
      setClock(change, new Date(occurrence.epochMilliseconds).toISOString().replace('.000', '')),
    );
    try {
      await runJob(job, { site, actor, occurrence, say });
    } catch (error) {
      if (error instanceof JobFailed) failures.push(error.message);
      else if (!(error instanceof AlreadyRun)) throw error;
    }
  }
  await site.change(actor, (change) => setClock(change, localTime));
  return failures;
}
