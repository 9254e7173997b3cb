import type { Context } from '../../site/context.ts';
import { scheduleTimeZone } from '../settings.ts';
import { type Calendar, minutesAfter, type Times } from './timetable.ts';

/** A job's times as it declares them. A site may change them. */
export interface DeclaredTimes {
  /** `07:15`, in the schedule's zone. */
  readonly at: string;
  readonly days: 'daily' | 'weekdays';
  /** Two hours after `at`, unless given. */
  readonly due?: string;
}

export interface ScheduledJob {
  readonly name: string;
  readonly schedule: DeclaredTimes;
}

export interface ScheduleLine<J extends ScheduledJob> {
  readonly job: J;
  readonly times: Times;
  readonly heldBy: string | null;
}

export interface Schedule<J extends ScheduledJob> {
  readonly calendar: Calendar;
  /** In the order of the day. */
  readonly lines: readonly ScheduleLine<J>[];
}

const USUAL_MINUTES_ALLOWED = 120;

function declaredTimes({ at, days, due }: DeclaredTimes): Times {
  return { at, days, due: due ?? minutesAfter(at, USUAL_MINUTES_ALLOWED), skipsHolidays: false };
}

export async function loadSchedule<J extends ScheduledJob>(
  context: Context,
  jobs: readonly J[],
): Promise<Schedule<J>> {
  const { db } = context;
  const edited = await db.selectFrom('jobTimes').selectAll().execute();
  const holds = await db.selectFrom('jobHolds').selectAll().execute();
  const holidays = await db.selectFrom('holidays').select('day').execute();
  const lines = jobs.map((job) => {
    const own = edited.find((row) => row.job === job.name);
    return {
      job,
      times: own
        ? { at: own.at, days: own.days, due: own.due, skipsHolidays: own.skipsHolidays === 1 }
        : declaredTimes(job.schedule),
      heldBy: holds.find((row) => row.job === job.name)?.userId ?? null,
    };
  });
  return {
    calendar: {
      timeZone: context.setting(scheduleTimeZone),
      holidays: new Set(holidays.map(({ day }) => day)),
    },
    lines: lines.sort((first, second) => first.times.at.localeCompare(second.times.at)),
  };
}

/** One job's line of the schedule. */
export async function loadLine<J extends ScheduledJob>(
  context: Context,
  job: J,
): Promise<ScheduleLine<J> & { calendar: Calendar }> {
  const { calendar, lines } = await loadSchedule(context, [job]);
  return { ...(lines[0] as ScheduleLine<J>), calendar };
}
