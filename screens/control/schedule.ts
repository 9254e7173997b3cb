import { scheduleStatus, stateOf } from '#domain/control/schedule/status';
import { scheduleTimeZone } from '#domain/control/settings';
import { bright, editList, letter, optional } from '#forms/kit';
import { JOBS } from '#jobs/job-list';
import { momentAt } from '#values/moment';
import { OPERATORS, asTime } from './parts.ts';
import { COMMANDS, moveToMorning } from './schedule-actions.ts';

export default editList({
  code: 'PC.JS',
  title: 'Job Schedule',
  roles: OPERATORS,
  help: `Every job, in the order of the day. Type a letter beside one and press ENTER. ENTER alone looks again, and PF11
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
  rows: (_subject, context) => scheduleStatus(context, JOBS),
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
