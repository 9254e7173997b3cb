import { pattern, type ValueType } from './value-type.ts';

const exact = pattern(5, /^([01]\d|2[0-3]):[0-5]\d$/, 'a time such as 14:30 or 2:30 PM');

/** `9:05`, `0905` or `9.05 am` as `09:05`. Anything else is given back as it is. */
function onTheClock(text: string): string {
  const [, hours, minutes, half] =
    /^(\d\d?)(?:[:.h]?(\d\d)(?::00)?)? ?(?:([ap])\.?(?:m\.?)?)?$/i.exec(text) ?? [];
  if (!hours || (half ? Number(hours) > 12 : !minutes)) return text;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  return `${String(hour).padStart(2, '0')}:${minutes ?? '00'}`;
}

export const timeOfDayType: ValueType<string> = {
  ...exact,
  width: '12:30 PM'.length,
  parse: (typed) => exact.parse(onTheClock(typed)),
};
