import type { Role } from '#domain/access/actor';
import { asDay, type Visit } from '#forms/kit';
import { inChildProcess } from '#jobs/child-process';
import type { Moment } from '#values/moment';
import { answerOrTellLater } from '../printing/waiting.ts';

export const OPERATORS: readonly Role[] = ['operator'];

export const asTime = (moment: Moment | null | undefined, layout = 'MM/DD/YY'): string =>
  moment ? `${asDay(moment.day, layout)} ${moment.time.slice(0, 5)}` : '';

/** Runs a `greenbar` command in the operator's name. They are told when it ends, wherever they are by then. */
export async function runCommandFor(
  visit: Visit,
  words: readonly string[],
  subject: string,
): Promise<string> {
  const work = inChildProcess(visit.site, [...words, `--user=${visit.context.actor.userId}`]);
  const done = work.then(() => `${subject} is done. ENTER looks again`);
  return answerOrTellLater(visit, done, `${subject} has begun`);
}

export const runJobFor = (visit: Visit, how: 'run' | 'restart', job: string): Promise<string> =>
  runCommandFor(visit, ['job', how, job, ...(how === 'run' ? ['--no-wait'] : [])], job);
