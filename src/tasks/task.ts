import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import type { Actor } from '#domain/access/actor';
import type { Context, Site } from '#domain/site/context';
import { backgroundMegabytes } from '#domain/spool/settings';
import { launcherPath } from '#machine/commands';
import { refuse } from '#values/refusal';

export type OnProgress = (step: string, fraction: number) => void;

export interface TaskRun {
  readonly site: Site;
  /** Whoever started the task, with the rights that they had then. */
  readonly actor: Actor;
  readonly onProgress?: OnProgress;
}

/** Work that would stall the terminals if their own process did it. Its input and result travel as JSON. */
export interface Task<Input, Result> {
  readonly name: string;
  /** Its process may be ended at any moment, so it must leave the books whole at each commit. */
  run(run: TaskRun, input: Input): Promise<Result>;
  /** The work is short on a small site, so there a macro does it in its own process and saves starting another. */
  readonly growsWithSite?: boolean;
  /** For work that has a deadline and already allows only one of itself at a time. */
  readonly skipsQueue?: boolean;
}

/** Each export of a file in `declarations/`. */
export function defineTask<Input, Result>(task: Task<Input, Result>): Task<Input, Result> {
  return task;
}

/** What the task's process reads from its standard input. */
export interface TaskRequest {
  readonly name: string;
  readonly actor: Actor;
  readonly input: unknown;
}

/** One line of its standard output. */
export type TaskReply =
  | { readonly step: string; readonly fraction: number }
  | { readonly refusal: string; readonly field?: string }
  | { readonly result?: unknown };

export interface TaskOptions {
  readonly onProgress?: OnProgress;
  /** Cancels the task. What it has committed stays. */
  readonly signal?: AbortSignal;
}

/** Each is a process of 100 MB or more, so further tasks wait their turn. */
const MOST_AT_ONCE = 4;

let running = 0;
const waiting: (() => void)[] = [];

async function inTurn<T>(work: () => Promise<T>): Promise<T> {
  if (running < MOST_AT_ONCE) running += 1;
  else await new Promise<void>((start) => waiting.push(start));
  return work().finally(() => {
    const next = waiting.shift();
    if (next) next();
    else running -= 1;
  });
}

async function inChildProcess(site: Site, request: TaskRequest, options: TaskOptions): Promise<unknown> {
  const { onProgress, signal } = options;
  if (signal?.aborted) refuse('The work was cancelled');
  // Detached, so that it finishes even if the server or terminal that started it does not.
  const child = spawn(process.execPath, [launcherPath(), '--data', site.directory, 'task'], {
    detached: true,
  });
  const cancel = (): boolean => child.kill();
  signal?.addEventListener('abort', cancel);
  // A child that dies before it reads is reported below, by its lack of an answer.
  child.stdin.on('error', () => undefined).end(JSON.stringify(request));
  let answer: Exclude<TaskReply, { step: string }> | undefined;
  createInterface(child.stdout).on('line', (line) => {
    const reply = JSON.parse(line) as TaskReply;
    if ('step' in reply) onProgress?.(reply.step, reply.fraction);
    else answer = reply;
  });
  const [errors] = await Promise.all([text(child.stderr), once(child, 'close')]);
  signal?.removeEventListener('abort', cancel);
  // Empties the cache, or the next screen would show notices from before the task. An outage must not hide its answer.
  await site.read(request.actor).catch(() => undefined);
  if (answer) return 'refusal' in answer ? refuse(answer.refusal, answer.field) : answer.result;
  if (signal?.aborted) refuse('The work was cancelled');
  const [complaint = ''] = errors.trim().split('\n');
  if (complaint.startsWith('greenbar: ')) refuse(complaint.replace('greenbar: ', ''));
  refuse(`The work stopped: ${complaint || (child.signalCode ?? 'no reason given')}`);
}

/** Runs the task in a process of its own. Its refusal is thrown here, with its field. */
export function inBackground<Input, Result>(
  site: Site,
  actor: Actor,
  { name, skipsQueue }: Task<Input, Result>,
  input: Input,
  options: TaskOptions = {},
): Promise<Result> {
  const start = (): Promise<Result> =>
    inChildProcess(site, { name, actor, input }, options) as Promise<Result>;
  return skipsQueue ? start() : inTurn(start);
}

/** Whether this process may do the task's work itself. One that serves terminals never may. */
export async function mayRunInPlace(
  site: Site,
  { setting }: Context,
  task: Task<never, unknown>,
): Promise<boolean> {
  if (site.servesTerminals || !task.growsWithSite) return false;
  return (await site.store.sizeInBytes()) < setting(backgroundMegabytes) * 2 ** 20;
}
