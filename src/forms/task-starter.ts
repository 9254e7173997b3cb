import type { Context, Site } from '#domain/site/context';

/** As much of a `Visit` as starting a task needs. */
export interface TaskStarter {
  readonly site: Site;
  readonly context: Context;
  cancellable<T>(work: (context: Context, signal: AbortSignal) => Promise<T>): Promise<T>;
}
