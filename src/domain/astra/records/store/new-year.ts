import { addDays, type Day, weekdayOf, yearOf } from '#values/day';
import { refuse } from '#values/refusal';
import { periodOf, PERIODS_A_YEAR } from '#values/term';
import type { Change, Context } from '../../../site/context.ts';
import { findPayPeriod, generateCalendar } from '../calendar.ts';
import { storePayPeriods } from './pay-period.ts';

const FRIDAY = 5;
/** Two weeks of work, and two more until the check. */
const FIRST_CHECK_AFTER_LAST_WORK_DAY = 28;

/** The first check date that leaves no day between the year before and this one. */
export async function nextFirstCheck(context: Context, year: number): Promise<Day | null> {
  const last = await findPayPeriod(context, periodOf(year - 1, PERIODS_A_YEAR));
  return last ? addDays(last.endDate, FIRST_CHECK_AFTER_LAST_WORK_DAY) : null;
}

/** Makes a year's 25 periods, in place of any that it has. */
export async function generateYear(change: Change, year: number, firstCheckDate: Day): Promise<void> {
  if (yearOf(firstCheckDate) !== year)
    refuse(`Academic year ${year} has its first check in ${year}`, 'firstCheckDate');
  const pastFriday = (weekdayOf(firstCheckDate) + 7 - FRIDAY) % 7;
  if (pastFriday !== 0) {
    const friday = addDays(firstCheckDate, pastFriday > 3 ? 7 - pastFriday : -pastFriday);
    refuse(`Enter a Friday, such as ${friday}. Single dates can be moved afterwards`, 'firstCheckDate');
  }
  await storePayPeriods(change, generateCalendar(year, firstCheckDate));
}
