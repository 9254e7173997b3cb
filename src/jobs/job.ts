import type { Actor } from '#domain/access/actor';
import type { DeclaredTimes } from '#domain/control/schedule';
import type { Application } from '#domain/site/applications';
import type { Site } from '#domain/site/context';
import type { Reader } from '#intake/receive';
import type { ValueType } from '#values/value-type';

/** Something that `greenbar job run` may be told, such as `--year`. A scheduled run has none. */
export interface JobOption<T> {
  readonly name: string;
  readonly about: string;
  readonly type: Pick<ValueType<T>, 'parse'>;
}

export interface JobRun {
  /** The job's name. */
  readonly job: string;
  readonly site: Site;
  /** The system, whoever asked for the run. */
  readonly actor: Actor;
  /** Adds a line to the run's log, which operators read: no SSN or tax figure belongs there. */
  readonly say: (line: string) => void;
  /** Adds to one of the step's counts: `count('checks expired', 3)`. */
  readonly count: (what: string, howMany: number) => void;
  /** Null unless it was given. */
  readonly option: <T>(option: JobOption<T>) => T | null;
}

/** A step commits its own work and is safe to repeat. Whatever it throws fails the job, which restarts at that step. */
export interface JobStep {
  /** Unique within its job, and at most 50 characters. */
  readonly title: string;
  run(run: JobRun): Promise<void>;
}

export interface Job {
  readonly name: string;
  readonly title: string;
  /** Left out by a job that serves the whole site. */
  readonly application?: Application;
  readonly schedule: DeclaredTimes;
  /** What nobody may do while it runs, such as `Loan origination`. Rules ask `#domain/control/running-jobs`. */
  readonly blocks?: readonly string[];
  /** What everyone's main menu says while it runs. */
  readonly notice?: string;
  readonly options?: readonly JobOption<unknown>[];
  /** The readers that its steps give to `takeFiles`, so that `PC.FL` can say which job a file waits for. */
  readonly reads?: readonly Reader[];
  readonly steps: readonly JobStep[];
}

/** Each export of a file in `declarations/`. */
export function defineJob(job: Job): Job {
  return job;
}
