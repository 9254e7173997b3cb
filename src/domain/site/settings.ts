import { timeZoneType } from '#values/moment';
import { text } from '#values/value-type';
import { optionalSetting, setting } from './setting.ts';

export const siteName = setting(
  'site.name',
  text(40),
  'Greenbar',
  'Name on the sign-on screen and on reports',
);
export const siteTimeZone = setting('site.time-zone', timeZoneType, 'UTC', 'Zone of the business day');
export const signOnNotice = optionalSetting<string>(
  'site.sign-on-notice',
  text(800),
  'Text on the sign-on screen; | starts a new line',
);
