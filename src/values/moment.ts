import { Temporal } from 'temporal-polyfill';
import { type Day, parseDay } from './day.ts';
import { refuse } from './refusal.ts';
import type { ValueType } from './value-type.ts';

/** An instant with its reading on the site's wall clock. */
export interface Moment {
  readonly epochMilliseconds: number;
  readonly day: Day;
  /** `14:05:09` */
  readonly time: string;
}

// Every keystroke asks the time, and the scheduler each job's next one. A zone conversion costs more than a menu.
const readings = new Map<string, string>();
const MOST_READINGS = 200;

export function momentAt(epochMilliseconds: number, timeZone: string): Moment {
  const key = `${Math.floor(epochMilliseconds / 1000)} ${timeZone}`;
  let local = readings.get(key);
  if (local === undefined) {
    const zoned = Temporal.Instant.fromEpochMilliseconds(epochMilliseconds).toZonedDateTimeISO(timeZone);
    local = zoned.toPlainDateTime().toString();
    if (readings.size >= MOST_READINGS) readings.clear();
    readings.set(key, local);
  }
  return { epochMilliseconds, day: local.slice(0, 10) as Day, time: local.slice(11, 19) };
}

/** Reads `2006-01-03`, `2006-01-03 09:30` or `2006-01-03T09:30:00` as local to `timeZone`, unless it has an offset. */
export function parseMoment(text: string, timeZone: string): Moment {
  const [, date, hour = '0', minute = '00', second = '00', offset] =
    /^([\d/-]+)(?:[T ]+([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?(Z|[-+][01]\d:[0-5]\d)?)?$/.exec(
      text.trim(),
    ) ?? [];
  if (!date) refuse(`Enter a time as YYYY-MM-DD HH:MM, not "${text}"`);
  const local = `${parseDay(date)}T${hour.padStart(2, '0')}:${minute}:${second}`;
  const instant = offset
    ? Temporal.Instant.from(local + offset)
    : Temporal.PlainDateTime.from(local).toZonedDateTime(timeZone);
  return momentAt(instant.epochMilliseconds, timeZone);
}

/** `2006-01-03 09:30` */
export function formatMoment(moment: Moment): string {
  return `${moment.day} ${moment.time.slice(0, 5)}`;
}

/** `2006-01-03T14:30:00Z`, which `parseMoment` reads alike in every zone and on the night that an hour repeats. */
export function formatInstant(epochMilliseconds: number): string {
  return `${new Date(epochMilliseconds).toISOString().slice(0, 19)}Z`;
}

// Every transaction reads the zone settings, and asking Intl costs more than a small one's queries.
const zoneNames = new Set<string>();

export const timeZoneType: ValueType<string> = {
  width: 40,
  parse(text) {
    if (zoneNames.has(text)) return text;
    try {
      const zone = new Intl.DateTimeFormat('en-US', { timeZone: text }).resolvedOptions().timeZone;
      zoneNames.add(zone);
      return zone;
    } catch {
      return refuse(`There is no time zone ${text}. Enter one such as America/New_York`);
    }
  },
  format: (zone) => zone,
};
