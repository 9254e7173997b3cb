import { hoursType } from '#values/hundredths';
import { setting } from '../../site/setting.ts';

export const serviceAClassroomHour = setting(
  'astra.aca.classroom-hour',
  hoursType,
  '2.25',
  'Hours of service for each classroom hour',
);
export const fullTimeHoursAMonth = setting(
  'astra.aca.full-time-hours',
  hoursType,
  '130',
  'Hours of service in a full-time month',
);
