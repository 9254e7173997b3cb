import type { Visit } from '#forms/kit';
import type { Task } from '#tasks/task';
import { resultOf } from './background.ts';

const lastLooks = new WeakMap<Visit, { readonly asked: string; readonly result: unknown }>();

/**
 * For a screen that is loaded again at each key and before each save: the result of a task that only reads files in
 * inbox/. The task runs again only once those have changed.
 */
export async function lookAtInbox<Input, Result>(
  visit: Visit,
  task: Task<Input, Result>,
  input: Input,
): Promise<Result> {
  const asked = JSON.stringify([task.name, input, visit.site.folder('inbox').fingerprint()]);
  const last = lastLooks.get(visit);
  if (last?.asked === asked) return last.result as Result;
  const result = await resultOf(visit, task, input);
  lastLooks.set(visit, { asked, result });
  return result;
}
