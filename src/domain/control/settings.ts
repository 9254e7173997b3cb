import { timeZoneType } from '#values/moment';
import { wholeNumber } from '#values/value-type';
import { setting } from '../site/setting.ts';

export const scheduleTimeZone = setting(
  'schedule.time-zone',
  timeZoneType,
  'America/Chicago',
  'Zone of the times of jobs',
);
export const inboxQuietSeconds = setting(
  'inbox.quiet-seconds',
  wholeNumber(0, 600),
  '2',
  'Time that a file must lie unchanged before a job takes it',
);
