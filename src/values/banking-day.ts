import { addDays, type Day, weekdayOf } from './day.ts';

const [SUNDAY, MONDAY, THURSDAY, FRIDAY, SATURDAY] = [0, 1, 4, 5, 6];
const FIXED_HOLIDAYS = ['01-01', '06-19', '07-04', '11-11', '12-25'];
/** A weekday, and the seven dates on which it can fall. */
const MOVING_HOLIDAYS = [
  [MONDAY, '01-15', '01-21'],
  [MONDAY, '02-15', '02-21'],
  [MONDAY, '05-25', '05-31'],
  [MONDAY, '09-01', '09-07'],
  [MONDAY, '10-08', '10-14'],
  [THURSDAY, '11-22', '11-28'],
] as const;

/** The Federal Reserve closes on the Monday after a Sunday holiday, but not on the Friday before a Saturday one. */
export function isBankingDay(day: Day): boolean {
  const [weekday, date] = [weekdayOf(day), day.slice(5)];
  if (weekday === SATURDAY || weekday === SUNDAY || FIXED_HOLIDAYS.includes(date)) return false;
  if (weekday === MONDAY && FIXED_HOLIDAYS.includes(addDays(day, -1).slice(5))) return false;
  return !MOVING_HOLIDAYS.some(([on, first, last]) => weekday === on && date >= first && date <= last);
}

const EMANCIPATION_DAY = '04-16';

/**
 * The IRS follows the District of Columbia's holidays. There is one more than the banks have, and one on a Saturday is
 * observed on the Friday.
 */
function isFederalBusinessDay(day: Day): boolean {
  const weekday = weekdayOf(day);
  const observed = [day, addDays(day, weekday === FRIDAY ? 1 : weekday === MONDAY ? -1 : 0)];
  return (
    isBankingDay(day) &&
    !observed.some((each) => [...FIXED_HOLIDAYS, EMANCIPATION_DAY].includes(each.slice(5)))
  );
}

export const federalBusinessDayOnOrAfter = (day: Day): Day =>
  isFederalBusinessDay(day) ? day : federalBusinessDayOnOrAfter(addDays(day, 1));

export const federalBusinessDayAfter = (day: Day, count: number): Day =>
  count === 0 ? day : federalBusinessDayAfter(federalBusinessDayOnOrAfter(addDays(day, 1)), count - 1);

export const bankingDayOnOrBefore = (day: Day): Day =>
  isBankingDay(day) ? day : bankingDayOnOrBefore(addDays(day, -1));

export function bankingDayAfter(from: Day, count: number): Day {
  let day = addDays(from, 1);
  while (!isBankingDay(day)) day = addDays(day, 1);
  return count > 1 ? bankingDayAfter(day, count - 1) : day;
}
