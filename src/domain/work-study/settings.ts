import { hoursType } from '#values/hundredths';
import { digits, wholeNumber } from '#values/value-type';
import { setting } from '../site/setting.ts';

export const weeklyHoursLimit = setting(
  'work-study.weekly-hours',
  hoursType,
  '20',
  "A student's hours a week, in all positions, that bring a warning",
);
export const payPeriodDays = setting(
  'work-study.pay-period-days',
  wholeNumber(7, 31),
  '14',
  'Days in a work-study pay period',
);
export const areaCode = setting('work-study.area-code', digits(3), '213', 'For a phone typed without one');
export const phonePrefix = setting(
  'work-study.phone-prefix',
  digits(3),
  '740',
  'For a phone typed as a four-digit extension',
);
