import { formatMoment } from '#values/moment';
import type { Run, Step } from './history.ts';

/** `0.4 s`, `12 min` */
export function formatElapsed(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  return seconds < 600 ? `${seconds.toFixed(seconds < 100 ? 1 : 0)} s` : `${Math.round(seconds / 60)} min`;
}

/** `files taken: 2, files rejected: 1` */
export function describeCounts(counts: Step['counts']): string {
  return Object.entries(counts)
    .map(([what, howMany]) => `${what}: ${howMany}`)
    .join(', ');
}

export const describeStatus = ({ status, late }: Run): string => (late ? `${status}, late` : status);

export function describeOrigin({ scheduledDay, restartOf, userId, options }: Run): string {
  if (scheduledDay) return `schedule of ${scheduledDay}`;
  const given = Object.entries(options).map(([name, text]) => ` --${name} ${text}`);
  return `${restartOf ? `restart of ${restartOf} by ` : ''}${userId}${given.join('')}`;
}

export function describeRun(run: Run): string {
  return `Run ${run.id} of ${run.job}: ${describeStatus(run)}. Started ${formatMoment(run.started)}, ${describeOrigin(run)}`;
}

/** A heading for each step, with its counts and log beneath. */
export function describeSteps(steps: readonly Step[]): string[] {
  return steps.flatMap(({ title, status, counts, elapsedMilliseconds, log }, position) => [
    `${position + 1}. ${title}: ${status === 'waiting' ? 'not begun' : status}` +
      (status === 'waiting' || status === 'done before' ? '' : `, ${formatElapsed(elapsedMilliseconds)}`),
    ...[...log, describeCounts(counts)].filter(Boolean).map((line) => `   ${line}`),
  ]);
}
