import { acknowledgeFailure } from '#domain/control/run-history';
import { changeTimes, describeTimes, holdJob, type JobStatus, stateOf } from '#domain/control/schedule';
import { scheduleTimeZone } from '#domain/control/settings';
import { jobDaysType, jobTimeType } from '#domain/control/time-types';
import { movedTo, nextMorning } from '#domain/control/timetable';
import { ask, bright, confirm, editList, field, letter, optional, tabAfter, type Visit } from '#forms/kit';
import type { Job } from '#jobs/job';
import { listedStatuses } from '#jobs/jobs-in-use';
import { advanceClockTask, jobTask } from '#tasks/declarations/jobs';
import { formatInstant, momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import { yesNo } from '#values/value-type';
import { runTask } from '../background.ts';
import { asTime, OPERATORS } from './parts.ts';
import { showRun } from './run.ts';

type Status = JobStatus<Job>;

async function runNow(visit: Visit, { job }: Status): Promise<string | null> {
  const blocks = (job.blocks ?? []).map((activity) => `${activity} is blocked while it runs.`);
  const confirmed = await confirm(visit, `Run ${job.name} now`, [`${job.title}.`, ...blocks]);
  return confirmed ? runTask(visit, jobTask, { job: job.name, how: 'run' }, `${job.name} has begun`) : null;
}

async function hold(visit: Visit, { job, owed }: Status, held: boolean): Promise<string> {
  await visit.change((change) => holdJob(change, job.name, held));
  if (held) return `${job.name} is held`;
  return `${job.name} is released${owed ? `. Its run of ${owed.day} will be made up` : ''}`;
}

function editTimes(visit: Visit, { job, times }: Status): Promise<string | null> {
  return ask(visit, {
    title: `Times of ${job.name}`,
    picture: `
Starts at:      {at   }  Blank puts its usual times back
Due by:         {due  }  Left alone, it moves with the start
Days:           {days                       }
                daily, weekdays, or such as MON,WED-FRI
Skips holidays: {skipsHolidays}`,
    fields: {
      at: tabAfter(optional(field('Starts at', jobTimeType))),
      due: tabAfter(field('Due by', jobTimeType)),
      days: field('Days', jobDaysType),
      skipsHolidays: field('Skips holidays', yesNo),
    },
    values: times,
    async accept({ at, due, ...rest }) {
      const wanted =
        at === null ? null : { ...rest, at, due: due === times.due ? movedTo(times, at).due : due };
      await visit.change((change) => changeTimes(change, job.name, wanted));
      return `${job.name} runs at ${wanted ? describeTimes(wanted) : 'its usual times'}`;
    },
  });
}

const COMMANDS = {
  X: runNow,
  V: (visit, { job, last }) => showRun(visit, last ?? refuse(`${job.name} has not run yet`)).then(() => null),
  S: (visit, { job }) => runTask(visit, jobTask, { job: job.name, how: 'restart' }, `${job.name} has begun`),
  async A(visit, { job }) {
    await visit.change((change) => acknowledgeFailure(change, job.name));
    return `The failure of ${job.name} is acknowledged`;
  },
  H: (visit, status) => hold(visit, status, true),
  R: (visit, status) => hold(visit, status, false),
  T: editTimes,
} satisfies Record<string, (visit: Visit, status: Status) => Promise<string | null>>;

async function moveToMorning(visit: Visit): Promise<string | undefined> {
  const { training, now, setting } = visit.context;
  if (!training) refuse('Only the clock of a training installation can be moved');
  const morning = nextMorning(now, setting(scheduleTimeZone));
  const lines = [
    `The clock moves on to ${asTime(morning)}, for everyone.`,
    'Every job that falls due on the way runs.',
  ];
  if (!(await confirm(visit, 'Move the clock', lines))) return undefined;
  return runTask(
    visit,
    advanceClockTask,
    formatInstant(morning.epochMilliseconds),
    "The night's work has begun",
  );
}

export default editList({
  code: 'PC.JS',
  title: 'Job Schedule',
  roles: OPERATORS,
  help: `The jobs of the applications in use, in the order of the day. Type a letter beside one and press ENTER. ENTER alone looks again, and PF11
    shows the deadlines and what each job does.

    X runs it now, which does not take the place of its scheduled run. V shows its last run, with the log. S restarts a
    failed run at the step that failed, and A accepts the failure instead. H holds a job, so that the schedule passes
    over it; R releases it, and its latest run is then made up. T changes its times.

    Due means that its time has come, and late that its deadline has too: see whether "greenbar serve" is running.
    Overrun is still running past its deadline. In a training installation PF6 moves the clock on to 08:00 and runs
    every job on the way.`,
  picture: `
{zone                                                                         }
...
X Run  V View last run  S Restart  A Acknowledge  H Hold  R Release  T Times`,
  show(_subject, { now, setting }) {
    const zone = setting(scheduleTimeZone);
    return { zone: `Times are in ${zone}, where it is ${asTime(momentAt(now.epochMilliseconds, zone))}` };
  },
  rows: (_subject, context) => listedStatuses(context),
  identify: ({ job }) => job.name,
  inputs: { command: optional(letter('Cmd', 'X', 'V', 'S', 'A', 'H', 'R', 'T')) },
  fixedColumns: 2,
  columns: [
    ['Cmd', 'command'],
    ['Job', 16, ({ job }) => job.name],
    ['At', 5, ({ times }) => times.at],
    ['Days', 8, ({ times: { days } }) => (days.length > 8 ? `${days.slice(0, 7)}>` : days)],
    ['State', 7, (status) => (stateOf(status) === 'ready' ? 'ready' : bright(stateOf(status)))],
    ['Next run', 11, ({ next, heldBy }) => (heldBy ? '' : asTime(next, 'MM/DD'))],
    ['Last run', 11, ({ last }) => asTime(last?.started, 'MM/DD')],
    ['Result', 7, ({ last }) => last?.status ?? ''],
    ['Due', 5, ({ times }) => times.due],
    ['Holidays', 8, ({ times }) => (times.skipsHolidays ? 'skips' : 'runs')],
    ['Days', 27, ({ times }) => times.days],
    ['Held by', 15, ({ heldBy }) => heldBy],
    ['Does', 58, ({ job }) => job.title],
  ],
  hint: 'Type a letter beside a job and press ENTER',
  actions: { PF6: { label: 'clock', run: (visit) => moveToMorning(visit) } },
  async save(visit, edits) {
    let said: string | undefined;
    for (const { command, row } of edits)
      if (command) said = (await COMMANDS[command](visit, row)) ?? undefined;
    return said;
  },
});
