// The postings as the federal reports count them: by the day worked, and by the day paid.
import { addDays, type Day, dayOf, daysBetween, earlier, later, yearOf } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents, divideHalfUp, hours, minus, sumOf } from '#values/hundredths';
import { aidYearOfAyr, type Ayr, type SisTerm, termsOfAyr } from '#values/sis-term';
import { inBatches } from '#db/statements';
import { requireRole } from '../../access/actor.ts';
import { homeCampuses } from '../../aid/campuses/home.ts';
import { worksAt } from '../../aid/campuses/own-campuses.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import { type EarningsSplit, paidOf, splitEarnings } from '../earnings/postings.ts';
import { payPeriodDays } from '../settings.ts';
import type { PackageCode, WorkStudyJob } from '../types.ts';

const LONGEST_PERIOD_DAYS = 31;

/** The current earnings of one position in one pay period. */
export interface Earned
  extends
    EarningsSplit,
    Pick<WorkStudyJob, 'offCampus' | 'forProfit' | 'communityService' | 'readingTutor' | 'mathTutor'> {
  readonly positionId: number;
  readonly studentId: string;
  /** The student's home campus, whose allocation pays. */
  readonly campus: string;
  readonly periodEnd: Day;
  /** The pay period, within the work period. */
  readonly firstDay: Day;
  readonly lastDay: Day;
  /** Null for a period that is not on the pay calendar. */
  readonly payDate: Day | null;
  readonly amount: Cents;
  readonly federalPercent: number;
  /** It comes from hours, and payroll has yet to send its amount. */
  readonly unconfirmed: boolean;
}

function termWorked(year: Ayr, pack: PackageCode, firstDay: Day): SisTerm {
  const [fall, spring, summer] = termsOfAyr(year);
  if (pack === 'SUMMER') return summer;
  return yearOf(firstDay) === year ? fall : spring;
}

/** Of the pay periods that end from `from` to `to`, or are paid then, at the actor's campuses. */
async function loadEarned(context: Context, from: Day, to: Day): Promise<Earned[]> {
  const { db, actor } = context;
  requireRole(actor, AID_OFFICERS);
  const periodDays = context.setting(payPeriodDays);
  const earned: Earned[] = [];
  // A package's dates lie in its AYR and the year after, and its last period may be paid in the next.
  for (let year = (yearOf(from) - 2) as Ayr; year <= yearOf(to); year = (year + 1) as Ayr) {
    const rows = await db
      .selectFrom('workStudyPositions as held')
      .innerJoin('workStudyPostings as posting', 'posting.positionId', 'held.id')
      .innerJoin('workStudyPackages as pack', (join) =>
        join.onRef('pack.year', '=', 'held.year').onRef('pack.package', '=', 'held.package'),
      )
      .innerJoin('workStudyJobs as job', (join) =>
        join
          .onRef('job.year', '=', 'held.year')
          .onRef('job.department', '=', 'held.department')
          .onRef('job.jobCode', '=', 'held.jobCode'),
      )
      .leftJoin('workStudyPayPeriods as period', 'period.periodEnd', 'posting.periodEnd')
      .leftJoin('workStudyPostings as reversal', 'reversal.reverses', 'posting.id')
      .select([
        'posting.positionId',
        'studentId',
        'held.package',
        'hiredOn',
        'lastDay',
        'startDate',
        'endDate',
      ])
      .select(['offCampus', 'forProfit', 'communityService', 'readingTutor', 'mathTutor'])
      .select(['posting.periodEnd', 'periodStart', 'payDate', 'posting.source', 'posting.federalPercent'])
      .select(['posting.amount', 'posting.federal', 'posting.departmentShare', 'posting.overage'])
      .where('held.year', '=', year)
      .where('posting.reverses', 'is', null)
      .where('reversal.id', 'is', null)
      .where('posting.amount', '>', cents(0))
      .where((where) =>
        where.or([where.between('posting.periodEnd', from, to), where.between('payDate', from, to)]),
      )
      .execute();

    for (const students of inBatches([...groupBy(rows, ({ studentId }) => studentId)])) {
      const campusOf = await homeCampuses(
        context,
        aidYearOfAyr(year),
        students.map(([studentId]) => studentId),
      );
      for (const row of students.flatMap(([, own]) => own)) {
        const lastDay = earlier(row.periodEnd, earlier(row.lastDay ?? row.endDate, row.endDate));
        const periodStart = row.periodStart ?? addDays(row.periodEnd, 1 - periodDays);
        const firstDay = earlier(later(periodStart, later(row.hiredOn, row.startDate)), lastDay);
        const campus = campusOf(row.studentId, termWorked(year, row.package, firstDay));
        if (worksAt(actor, campus))
          earned.push({ ...row, firstDay, lastDay, campus, unconfirmed: row.source === 'hours' });
      }
    }
  }
  return earned;
}

/** Divides earnings at `part` of `whole`. The allocation pays the earlier days first, and no cent is lost. */
function divided(earned: Earned, part: number, whole: number): Record<'before' | 'after', Earned> {
  const amount = cents(divideHalfUp(earned.amount * part, whole));
  const before = { amount, ...splitEarnings(amount, paidOf(earned), earned.federalPercent) };
  const rest = (column: keyof typeof before): Cents => minus(earned[column], before[column]);
  return {
    before: { ...earned, ...before },
    after: {
      ...earned,
      amount: rest('amount'),
      federal: rest('federal'),
      departmentShare: rest('departmentShare'),
      overage: rest('overage'),
    },
  };
}

export interface EarnedInYear extends Earned {
  /** Its pay period holds July 1 and has no timesheet, so it was divided by calendar days. */
  readonly prorated: boolean;
}

/** What was earned on the days from July 1 of `year` to the next June 30, whichever AYR the position is in. */
export async function earnedInAwardYear(context: Context, year: Ayr): Promise<EarnedInYear[]> {
  const [start, nextStart] = [dayOf(year, 7, 1), dayOf(year + 1, 7, 1)];
  const all = await loadEarned(context, start, addDays(nextStart, LONGEST_PERIOD_DAYS));
  const days = await context.db
    .selectFrom('timesheets as sheet')
    .innerJoin('timesheetDays as worked', (join) =>
      join
        .onRef('worked.positionId', '=', 'sheet.positionId')
        .onRef('worked.periodEnd', '=', 'sheet.periodEnd'),
    )
    .select(['worked.positionId', 'worked.periodEnd', 'day', 'worked.certifiedHours'])
    .where((where) =>
      where.or(
        [start, nextStart].map((july) =>
          where.between('sheet.periodEnd', july, addDays(july, LONGEST_PERIOD_DAYS)),
        ),
      ),
    )
    .where('worked.certifiedHours', '>', hours(0))
    .execute();
  const sheets = groupBy(days, ({ positionId, periodEnd }) => `${positionId} ${periodEnd}`);

  return all.flatMap((earned): EarnedInYear[] => {
    const { firstDay, lastDay, positionId, periodEnd } = earned;
    if (lastDay < start || firstDay >= nextStart) return [];
    const july = [start, nextStart].find((day) => firstDay < day && day <= lastDay);
    if (!july) return [{ ...earned, prorated: false }];
    const sheet = sheets.get(`${positionId} ${periodEnd}`);
    const { before, after } = sheet
      ? divided(
          earned,
          sumOf(
            sheet.filter(({ day }) => day < july),
            (each) => each.certifiedHours,
          ),
          sumOf(sheet, (each) => each.certifiedHours),
        )
      : divided(earned, daysBetween(firstDay, july), daysBetween(firstDay, lastDay) + 1);
    return [{ ...(july === start ? after : before), prorated: !sheet }];
  });
}

/** What was paid from January to December. A period that is not on the pay calendar counts as paid on its last day. */
export async function paidInCalendarYear(context: Context, year: number): Promise<Earned[]> {
  const all = await loadEarned(context, dayOf(year, 1, 1), dayOf(year, 12, 31));
  return all.filter(({ payDate, periodEnd }) => yearOf(payDate ?? periodEnd) === year);
}
