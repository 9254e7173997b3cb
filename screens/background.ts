import { setTimeout as sleep } from 'node:timers/promises';
import type { TaskStarter, Visit } from '#forms/kit';
import { inBackground, mayRunInPlace, type Task } from '#tasks/task';

export const PATIENCE_MILLISECONDS = 3000;

/**
 * Runs a task in the operator's name, and gives its message if it ends soon. Otherwise it gives `meanwhile`, and the
 * operator is told later, wherever they are. `finish` makes the message from a result that is not one.
 */
export async function runTask<Input, Result>(
  visit: Visit,
  task: Task<Input, Result>,
  input: Input,
  meanwhile: string,
  finish: (result: Result) => string | Promise<string> = String,
): Promise<string> {
  const { site, context } = visit;
  const { actor } = context;
  if (await mayRunInPlace(site, context, task)) return finish(await task.run({ site, actor }, input));
  let percent = 0;
  const onProgress = (_step: string, fraction: number): void => void (percent = Math.floor(fraction * 100));
  const work = inBackground(site, actor, task, input, { onProgress }).then(finish);
  if (visit.waitsForWork) return work;
  const answer = await Promise.race([work, sleep(PATIENCE_MILLISECONDS, undefined, { ref: false })]);
  if (answer !== undefined) return answer;
  work.then((message) => visit.notify(message), tellFailure(visit));
  return `${meanwhile}${percent > 0 ? `, ${percent}% done` : ''}. You may go on working`;
}

/** For a task that stores nothing, and whose result the operator goes on with. They may cancel it. */
export async function resultOf<Input, Result>(
  visit: TaskStarter,
  task: Task<Input, Result>,
  input: Input,
): Promise<Result> {
  const { site } = visit;
  const { actor } = visit.context;
  if (await mayRunInPlace(site, visit.context, task)) return task.run({ site, actor }, input);
  return visit.cancellable((_context, signal) => inBackground(site, actor, task, input, { signal }));
}

/** The same for a task that stores, and so cannot be cancelled. */
export async function storedBy<Input, Result>(
  { site, context }: Visit,
  task: Task<Input, Result>,
  input: Input,
): Promise<Result> {
  const { actor } = context;
  return (await mayRunInPlace(site, context, task))
    ? task.run({ site, actor }, input)
    : inBackground(site, actor, task, input);
}

export function tellFailure(visit: Visit): (error: unknown) => void {
  return (error) => visit.notify(visit.explain(error).text);
}
