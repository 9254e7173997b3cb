import { timeZoneType } from '#values/moment';
import { wholeNumber, yesNo } from '#values/value-type';
import { optionalSetting, setting } from '../site/setting.ts';
import { commandType } from '../spool/printer-command.ts';

export const scheduleTimeZone = setting(
  'schedule.time-zone',
  timeZoneType,
  'America/Chicago',
  'Zone of the times of jobs',
);
export const listsAllJobs = setting(
  'schedule.list-all-jobs',
  yesNo,
  'N',
  'List the jobs of applications that are not in use too',
);
export const inboxQuietSeconds = setting(
  'inbox.quiet-seconds',
  wholeNumber(0, 600),
  '2',
  'Time that a file must lie unchanged before a job takes it',
);
export const doneDaysKept = setting(
  'inbox.done-days',
  wholeNumber(0, 36_500),
  '0',
  'Days until a posted file is removed from inbox/done/; 0 is never',
);
export const historyDaysKept = setting(
  'schedule.history-days',
  wholeNumber(14, 36_500),
  '400',
  'Days until a run leaves the history of jobs',
);
export const alertCommand = optionalSetting<string>(
  'alert.command',
  commandType(['{job}', '{event}', '{message}']),
  'Run when a job fails or is late: {job} {event} {message}',
);
export const alertTimeoutSeconds = setting(
  'alert.timeout-seconds',
  wholeNumber(1, 3600),
  '30',
  'Time after which the alert command is stopped',
);
export const nightlyBackupsKept = setting(
  'backup.keep',
  wholeNumber(1, 9999),
  '14',
  'Nightly backups to keep',
);
