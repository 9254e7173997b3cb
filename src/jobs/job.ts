import type { Actor } from '#domain/access/actor';
import type { Site } from '#domain/site/context';

export interface JobRun {
  readonly site: Site;
  readonly actor: Actor;
  /** Adds a line to the run's log: a count, or a file that was made. */
  say(line: string): void;
}

/** A step commits its own work and is safe to repeat, so a failed job is simply run again. */
export interface JobStep {
  readonly title: string;
  run(run: JobRun): Promise<void>;
}

export interface Job {
  readonly name: string;
  readonly title: string;
  readonly steps: readonly JobStep[];
}

/** The default export of each file in `declarations/`. */
export function defineJob(job: Job): Job {
  return job;
}
