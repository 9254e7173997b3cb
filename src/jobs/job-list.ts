import { refuse } from '#values/refusal';
import type { Job, JobRun } from './job.ts';

const declarations = import.meta.glob<Job>('./declarations/*.ts', { eager: true, import: 'default' });

export const JOBS: readonly Job[] = Object.values(declarations).sort((first, second) =>
  first.name.localeCompare(second.name),
);

export function jobNamed(name: string): Job {
  return (
    JOBS.find((job) => job.name === name.toUpperCase()) ??
    refuse(`There is no job ${name}. "greenbar job list" names them`, 'name')
  );
}

/** Stops at the first step that fails. */
export async function runJob(job: Job, run: JobRun): Promise<void> {
  await run.site.change(run.actor, (change) => Promise.resolve(change.audit('run', `job ${job.name}`)));
  for (const step of job.steps) {
    run.say(step.title);
    await step.run({ ...run, say: (line) => run.say(`  ${line}`) });
  }
}
