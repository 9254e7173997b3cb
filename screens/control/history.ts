import { describeOrigin, describeStatus, formatElapsed } from '#domain/control/run-history';
import { asCount, bright, browseList, choices, field, optional } from '#forms/kit';
import { jobNamed, JOBS } from '#jobs/job-list';
import { listedRuns } from '#jobs/jobs-in-use';
import { upperText } from '#values/value-type';
import { asTime, OPERATORS } from './parts.ts';
import { showRun } from './run.ts';

const search = choices('Jobs', Object.fromEntries(JOBS.map(({ name, title }) => [name, title])));

export default browseList({
  code: 'PC.JH',
  title: 'Job History',
  roles: OPERATORS,
  help: `Every run, the newest first, with times in the schedule's zone. Type a job's name to see only its runs; PF1 on
    the field lists the jobs. PF11 shows why a run failed.

    ENTER with the cursor on a run shows its steps, counts and log. Killed means that its process ended before the job
    did, as in a power cut. Late means that it ended past its deadline.`,
  picture: `
...
Job: {job             }`,
  keys: { job: optional(field('Job', upperText(16), { search })) },
  load: (_context, { job }) => ({ name: job && jobNamed(job).name }),
  rows:
    ({ name }, context) =>
    (slice) =>
      listedRuns(context, name, slice),
  columns: [
    ['Run', 6, (run) => asCount(run.id)],
    ['Job', 16, (run) => run.job],
    ['Started', 14, (run) => asTime(run.started)],
    ['Result', 13, (run) => (describeStatus(run) === 'done' ? 'done' : bright(describeStatus(run)))],
    ['Took', 7, (run) => ({ text: formatElapsed(run.elapsedMilliseconds), numeric: true })],
    ['By', 18, (run) => (run.scheduledDay ? 'schedule' : describeOrigin(run))],
    ['Why it failed', 72, (run) => run.cause],
  ],
  empty: 'No job has run yet',
  hint: 'ENTER with the cursor on a run shows its steps and log',
  select: (visit, run) => showRun(visit, run),
});
