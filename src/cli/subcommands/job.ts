import { parseArgs } from 'node:util';
import { type Command, Option } from 'commander';
import { runAlertCommand } from '#domain/control/alerts';
import {
  acknowledgeFailure,
  describeOrigin,
  describeRun,
  describeStatus,
  describeSteps,
  formatElapsed,
  isOpenFailure,
  loadRun,
} from '#domain/control/run-history';
import {
  changeTimes,
  describeTimes,
  holdJob,
  loadScheduleEntry,
  scheduleStatus,
  stateOf,
} from '#domain/control/schedule';
import { scheduleTimeZone } from '#domain/control/settings';
import { jobDaysType, jobTimeType } from '#domain/control/time-types';
import { movedTo, type Times } from '#domain/control/timetable';
import type { Job } from '#jobs/job';
import { jobNamed, JOBS } from '#jobs/job-list';
import { listedRuns, listedStatuses } from '#jobs/jobs-in-use';
import { restartJob, runJob, runJobInTurn, runScheduled } from '#jobs/run-job';
import { runDue } from '#jobs/scheduler';
import { type Day, dayType } from '#values/day';
import { formatMoment } from '#values/moment';
import { messageOf, refuse } from '#values/refusal';
import { jobLogPrinter, printRow } from '../input-output.ts';
import { type Acting, serialNumber, subcommandsOf, typed } from '../options.ts';

async function list({ read }: Acting): Promise<void> {
  for (const status of await listedStatuses(await read())) {
    const { at, days, due, skipsHolidays } = status.times;
    const when = skipsHolidays ? `${days} except holidays` : days;
    printRow(status.job.name, at, when, due, stateOf(status), status.job.title);
  }
}

async function next({ read }: Acting): Promise<void> {
  const context = await read();
  const zone = context.setting(scheduleTimeZone);
  const statuses = await listedStatuses(context);
  statuses.sort((one, other) => (one.next?.epochMilliseconds ?? 0) - (other.next?.epochMilliseconds ?? 0));
  for (const status of statuses)
    if (status.next) printRow(status.job.name, formatMoment(status.next), zone, stateOf(status));
}

async function history(
  { read }: Acting,
  name: string | undefined,
  options: { failed?: true; limit?: number },
): Promise<void> {
  const { failed, limit = Number.MAX_SAFE_INTEGER } = options;
  const context = await read();
  const job = name === undefined ? null : jobNamed(name);
  const runs = failed
    ? (await scheduleStatus(context, job ? [job] : JOBS)).map(({ last }) => last).filter(isOpenFailure)
    : await listedRuns(context, job?.name ?? null, { offset: 0, limit });
  if (failed && runs.length > 0) process.exitCode = 1;
  for (const run of runs.slice(0, limit)) {
    const [started, took] = [formatMoment(run.started), formatElapsed(run.elapsedMilliseconds)];
    printRow(run.id, run.job, started, describeStatus(run), took, describeOrigin(run), run.cause);
  }
}

async function show({ read }: Acting, id: number): Promise<void> {
  const shown = await loadRun(await read(), id);
  console.log([describeRun(shown), ...describeSteps(shown.steps), shown.cause].join('\n').trimEnd());
}

function optionsOf(job: Job, args: string[], command: Command): Record<string, string> {
  const declared = job.options ?? [];
  try {
    const options = Object.fromEntries(declared.map(({ name }) => [name, { type: 'string' as const }]));
    const values = { ...parseArgs({ args, options }).values } as Record<string, string>;
    for (const { name, type } of declared) if (name in values) type.parse(values[name] ?? '');
    return values;
  } catch (error) {
    const taken = declared.map(({ name, about }) => `\n  --${name}  ${about}`).join('');
    return command.error(
      `error: ${messageOf(error)}\n${job.name} takes${taken ? `:${taken}` : ' no options'}`,
    );
  }
}

async function run(
  { site, actor }: Acting,
  name: string,
  words: string[],
  { scheduled, wait }: { scheduled?: Day; wait: boolean },
  command: Command,
): Promise<void> {
  const job = jobNamed(name);
  if (scheduled) return runScheduled(job, site, scheduled);
  const request = { site, actor, options: optionsOf(job, words, command), say: jobLogPrinter() };
  if (!wait) return runJob(job, request);
  await runJobInTurn(job, request, (reason) => console.error(`greenbar: ${reason}. Waiting for it to end`));
}

const restart = ({ site, actor }: Acting, name: string): Promise<void> =>
  restartJob(jobNamed(name), { site, actor, say: jobLogPrinter() });

async function runAllDue({ site }: Acting): Promise<void> {
  const failures = await runDue(site, JOBS, jobLogPrinter());
  if (failures.length > 0) refuse(failures.join('\n'));
}

async function acknowledge(acting: Acting, typedName: string): Promise<void> {
  const { name } = jobNamed(typedName);
  await acting.change((change) => acknowledgeFailure(change, name));
  console.log(`The failure of ${name} is acknowledged`);
}

const holding =
  (held: boolean) =>
  async (acting: Acting, typedName: string): Promise<void> => {
    const { name } = jobNamed(typedName);
    await acting.change((change) => holdJob(change, name, held));
    console.log(`${name} is ${held ? 'held' : 'released'}`);
  };

type NewTimes = Partial<Times> & { holidays?: string; usual?: true };

async function setTimes(acting: Acting, name: string, options: NewTimes, command: Command): Promise<void> {
  const job = jobNamed(name);
  const { at, days, due, holidays, usual } = options;
  if (!(at ?? days ?? due ?? holidays ?? usual))
    command.error('error: give --at, --days, --due, --holidays or --usual');
  const { times } = await acting.change(async (change) => {
    const old = (await loadScheduleEntry(change, job)).times;
    const moved = movedTo(old, at ?? old.at);
    const skipsHolidays = holidays ? holidays === 'skip' : old.skipsHolidays;
    const wanted = { ...moved, days: days ?? old.days, due: due ?? moved.due, skipsHolidays };
    await changeTimes(change, job.name, usual ? null : wanted);
    return loadScheduleEntry(change, job);
  });
  console.log(`${job.name} runs at ${describeTimes(times)}`);
}

async function testAlert({ read }: Acting): Promise<void> {
  const message = 'This is a test of the alert command. No job has failed';
  await runAlertCommand(await read(), { job: 'TEST', event: 'test', message });
  console.log('The alert command ran');
}

export default function declare(job: Command): void {
  const add = subcommandsOf(job);
  const user = new Option('--user <id>', 'act as this operator');

  add('list', 'name, time, days, deadline, state and title of each job, tab-separated', list);
  add('next', 'the next run of each job, the soonest first', next);
  add('history [name]', 'run, job, start, status, time taken, origin and cause, the newest first', history)
    .option('--failed', 'only the failures that still stand; exits 1 if there is one')
    .option('--limit <count>', 'at most this many', serialNumber);
  add('show', "a run's steps, counts and log", show).argument('<run>', 'its number', serialNumber);
  add('run <name> [options...]', 'run a job now, with any options of its own, such as --year', run)
    .allowUnknownOption()
    .option('--no-wait', 'refuse if it is running, instead of waiting for that run to end')
    .addOption(user)
    .addOption(new Option('--scheduled <day>').argParser(typed(dayType)).hideHelp());
  add('restart <name>', 'go on from the step at which its last run failed', restart).addOption(user);
  add('acknowledge <name>', 'accept that its last run failed', acknowledge).addOption(user);
  add('run-due', 'run whatever is due and exit, for cron or a systemd timer', runAllDue);
  add('hold <name>', 'keep the schedule from running it', holding(true)).addOption(user);
  add('release <name>', 'let the schedule run it again', holding(false)).addOption(user);
  add('set <name>', "change a job's times, which are in the schedule's zone", setTimes)
    .option('--at <time>', 'when it starts, such as 07:15', typed(jobTimeType))
    .option('--days <days>', 'daily, weekdays, or such as MON,WED-FRI', typed(jobDaysType))
    .option('--due <time>', 'it is late unless it has ended by then', typed(jobTimeType))
    .addOption(new Option('--holidays <what>', 'whether it runs on them').choices(['run', 'skip']))
    .addOption(new Option('--usual', 'put its usual times back').conflicts(['at', 'days', 'due', 'holidays']))
    .addOption(user);
  add('test-alert', 'run the alert command with a test message', testAlert);
}
