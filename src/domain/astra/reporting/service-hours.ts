import { addDays, type Day, dayOf, daysBetween, earlier, later, yearOf } from '#values/day';
import { groupBy } from '#values/groups';
import { divideHalfUp, type Hours, hours, plus, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { academicYearOf, type Term, termOf, termOfPeriod } from '#values/term';
import type { Context } from '../../site/context.ts';
import { termsOfYear } from '../assignments/totals.ts';
import { listPayPeriods } from '../records/calendar.ts';
import type { Class } from '../records/types.ts';
import { HOURS_A_POINT } from '../rosters/line-parts.ts';
import { meetsOn } from './classes.ts';
import { fullTimeHoursAMonth, serviceAClassroomHour } from '../settings.ts';
import {
  byQual,
  employeesIn,
  type ListedEmployee,
  listedIn,
  loadWork,
  type ReportedAssignment,
  scopeOf,
  type TermAndScope,
} from './workloads.ts';

interface ServiceMonth extends ListedEmployee {
  /** `2006-01` */
  readonly month: string;
  readonly classroom: Hours;
  readonly credited: Hours;
  readonly task: Hours;
  readonly service: Hours;
  readonly weekly: Hours;
  readonly fullTime: boolean;
}

type Span = Pick<Class, 'startDate' | 'endDate'>;

const yearAndMonthOf = (day: Day): string => day.slice(0, 7);

function daysOf({ startDate, endDate }: Span): Day[] {
  return Array.from({ length: daysBetween(startDate, endDate) + 1 }, (_, offset) =>
    addDays(startDate, offset),
  );
}

function lengthOf(month: string): number {
  const first = `${month}-01` as Day;
  const inNext = addDays(first, 31);
  return daysBetween(first, dayOf(yearOf(inNext), Number(inNext.slice(5, 7)), 1));
}

/** Shares `total` out by each month's number of days. Running totals are rounded, so that the months add up. */
function spreadOverMonths(total: Hours, days: readonly Day[]): Map<string, Hours> {
  const upTo = (count: number): number => divideHalfUp(total * count, days.length);
  const months = new Map<string, Hours>();
  let passed = 0;
  for (const [month, { length }] of groupBy(days, yearAndMonthOf)) {
    months.set(month, hours(upTo(passed + length) - upTo(passed)));
    passed += length;
  }
  return months;
}

/** An instructor's part of the class's hours, by their part of its points. */
function hoursOf({ section, points }: ReportedAssignment): Hours {
  if (!section?.hours || section.points === 0) return hours(points * HOURS_A_POINT);
  return hours(divideHalfUp(section.hours * Math.min(points, section.points), section.points));
}

function workingDays(span: Span, section: Class | undefined, discontinuedOn: Day | null): Day[] {
  const endDate = later(span.startDate, earlier(span.endDate, discontinuedOn ?? span.endDate));
  const days = daysOf({ startDate: span.startDate, endDate });
  const meetings = days.filter((day) => section && meetsOn(section, day));
  return meetings.length > 0 ? meetings : days;
}

async function termSpans(context: Context): Promise<Map<Term, Span>> {
  const byTerm = groupBy(await listPayPeriods(context), ({ period }) => termOfPeriod(period));
  return new Map(
    Array.from(byTerm, ([term, periods]) => [
      term,
      { startDate: periods[0].beginDate, endDate: (periods.at(-1) ?? periods[0]).endDate },
    ]),
  );
}

/** Each part-timer's hours in each month that the term touches, with their work of the terms on either side. */
export async function serviceHours(context: Context, asked: TermAndScope): Promise<ServiceMonth[]> {
  const { term } = asked;
  const scope = await scopeOf(context, asked);
  const spans = await termSpans(context);
  const span = spans.get(term) ?? refuse(`Term ${term} is not on the pay calendar`, 'term');
  const months = [...new Set(daysOf(span).map(yearAndMonthOf))];
  const year = academicYearOf(term);
  const nearby = [termOf(year - 1, 4), ...termsOfYear(term), termOf(year + 1, 1)];
  const worked = (await loadWork(context, nearby, scope)).flatMap((work) => {
    const { section, firstDay, lastDay } = work;
    const dates = section
      ? { startDate: firstDay ?? section.startDate, endDate: lastDay ?? section.endDate }
      : spans.get(work.term);
    if (work.employee.payClass !== 'P1' || (section?.status === 'cancelled' && !lastDay) || !dates) return [];
    const byMonth = spreadOverMonths(hoursOf(work), workingDays(dates, work.section, work.discontinuedOn));
    return months.some((month) => byMonth.has(month)) ? { ...work, byMonth } : [];
  });
  const byEmployee = groupBy(worked, (work) => work.employeeId);

  const rows = (await employeesIn(context, scope)).flatMap((employee) => {
    const own = byEmployee.get(employee.employeeId) ?? [];
    const listed = listedIn(scope, employee, own);
    return months.flatMap((month) => {
      const inMonth = (teaching: boolean): Hours =>
        sumOf(own, (work) => (Boolean(work.section) === teaching && work.byMonth.get(month)) || hours(0));
      const [classroom, task] = [inMonth(true), inMonth(false)];
      const credited = hours(divideHalfUp(classroom * context.setting(serviceAClassroomHour), 100));
      const service = plus(credited, task);
      if (!listed || service === 0) return [];
      const weekly = hours(divideHalfUp(service * 7, lengthOf(month)));
      const fullTime = service >= context.setting(fullTimeHoursAMonth);
      return { ...listed, month, classroom, credited, task, service, weekly, fullTime };
    });
  });
  return byQual(rows);
}
