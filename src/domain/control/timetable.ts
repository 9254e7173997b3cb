import { Cron } from 'croner';
import { addDays, type Day } from '#values/day';
import { momentAt, parseMoment } from '#values/moment';

/** When a job runs, in the schedule's zone. */
export interface Times {
  /** `07:15` */
  readonly at: string;
  /** `daily`, `weekdays`, or days as cron names them: `MON,WED-FRI`. */
  readonly days: string;
  /** It is late unless it has ended by this time, which may be on the next day. */
  readonly due: string;
  readonly skipsHolidays: boolean;
}

export interface Calendar {
  readonly timeZone: string;
  readonly holidays: ReadonlySet<Day>;
}

/** One scheduled run, known by its local date. */
export interface Occurrence {
  readonly day: Day;
  readonly epochMilliseconds: number;
  readonly dueEpochMilliseconds: number;
}

const CRON_DAYS: Readonly<Record<string, string>> = { daily: '*', weekdays: 'MON-FRI' };
/** A weekly job that skips holidays is still found. */
const MOST_DAYS_SEARCHED = 370;

/** Null on a day off. A time that spring skips comes as much later as the clocks moved; one that autumn repeats, once. */
export function occurrenceOn(times: Times, { timeZone, holidays }: Calendar, day: Day): Occurrence | null {
  if (times.skipsHolidays && holidays.has(day)) return null;
  const [hour, minute] = times.at.split(':');
  const cron = new Cron(`${minute} ${hour} * * ${CRON_DAYS[times.days] ?? times.days}`, {
    timezone: timeZone,
  });
  const next = cron.nextRun(new Date(parseMoment(day, timeZone).epochMilliseconds - 1000));
  if (!next || momentAt(next.getTime(), timeZone).day !== day) return null;
  const dueDay = times.due > times.at ? day : addDays(day, 1);
  return {
    day,
    epochMilliseconds: next.getTime(),
    dueEpochMilliseconds: parseMoment(`${dueDay} ${times.due}`, timeZone).epochMilliseconds,
  };
}

function search(times: Times, calendar: Calendar, from: number, step: 1 | -1): Occurrence | null {
  const today = momentAt(from, calendar.timeZone).day;
  for (let days = 0; days < MOST_DAYS_SEARCHED; days += 1) {
    const found = occurrenceOn(times, calendar, addDays(today, days * step));
    if (found && found.epochMilliseconds > from === step > 0) return found;
  }
  return null;
}

export const firstAfter = (times: Times, calendar: Calendar, epochMilliseconds: number): Occurrence | null =>
  search(times, calendar, epochMilliseconds, 1);

export const latestBy = (times: Times, calendar: Calendar, epochMilliseconds: number): Occurrence | null =>
  search(times, calendar, epochMilliseconds, -1);
