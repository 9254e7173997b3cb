import { later } from '#values/day';
import { type Cents, cents, plus, sumOf } from '#values/hundredths';
import { type AidYear, aidYearOfAyr, ayrOfAidYear, ayrOfDay } from '#values/sis-term';
import type { Context } from '../../site/context.ts';
import { transactionsOf } from '../isirs/held.ts';
import { isBelowHalfTime } from '../terms/intensity.ts';
import type { AidTerm } from '../terms/rebuild.ts';
import { type PaymentPeriod, paymentPeriods } from '../years.ts';
import type { TypedTerms } from './terms.ts';

export type Proposal = Partial<TypedTerms>;

const SUMMER = 3;
/** The ISIR's other grade levels each stand for several of a lender's. */
const SAME_ON_THE_ISIR = ['1', '2'];

/** The cost on file is that of two terms. */
function costOf(terms: readonly AidTerm[]): Cents | undefined {
  if (terms.some(({ costOfAttendance }) => costOfAttendance === null)) return undefined;
  return cents(Math.floor(sumOf(terms, ({ costOfAttendance }) => costOfAttendance ?? cents(0)) / 200) * 100);
}

/** Accepted awards of the packages that these periods fall in. */
async function workStudyIn(
  { db }: Context,
  studentId: string,
  aidYear: AidYear,
  periods: readonly PaymentPeriod[],
): Promise<Cents> {
  const awards = await db
    .selectFrom('workStudyAwards')
    .select(['package', 'amount'])
    .where((where) => where.and({ studentId, year: ayrOfAidYear(aidYear), accepted: 'Y' }))
    .execute();
  const counted = awards.filter((award) =>
    periods.some(({ number }) => (number === SUMMER) === (award.package === 'SUMMER')),
  );
  return sumOf(counted, ({ amount }) => amount);
}

/** The grade level of this year's last loan or else of the ISIR, and the last loan's completion date. */
async function progressOf(context: Context, studentId: string, aidYear: AidYear): Promise<Proposal> {
  const last = await context.db
    .selectFrom('loans')
    .select(['beginDate', 'gradeLevel', 'completionDate'])
    .where('studentId', '=', studentId)
    .orderBy('id', 'desc')
    .executeTakeFirst();
  const completionDate = last && last.completionDate >= context.now.day ? last.completionDate : undefined;
  if (last && ayrOfDay(last.beginDate) === ayrOfAidYear(aidYear))
    return { gradeLevel: last.gradeLevel, completionDate };
  const isir = (await transactionsOf(context, { studentId, aidYear })).at(-1);
  return { gradeLevel: SAME_ON_THE_ISIR.find((level) => level === isir?.gradeLevel), completionDate };
}

/** A loan for this year's enrolled terms, as far as Greenbar knows it. Terms already begun are paid together today. */
export async function proposedLoan(context: Context, studentId: string): Promise<Proposal> {
  const aidYear = aidYearOfAyr(ayrOfDay(context.now.day));
  const terms = await context.db
    .selectFrom('aidTerms')
    .selectAll()
    .where((where) => where.and({ studentId, aidYear }))
    .where('intensity', '>', 0)
    .orderBy('term')
    .execute();
  const progress = await progressOf(context, studentId, aidYear);
  const last = terms.at(-1);
  if (!last) return progress;

  const periods = paymentPeriods(context, aidYear).filter(({ term }) =>
    terms.some((each) => each.term === term),
  );
  const otherAid = plus(
    sumOf(terms, ({ pell }) => pell),
    await workStudyIn(context, studentId, aidYear, periods),
  );
  const [date1, date2, date3] = new Set(periods.map(({ plannedDay }) => later(plannedDay, context.now.day)));
  return {
    ...progress,
    beginDate: periods[0]?.periodStart,
    endDate: periods.at(-1)?.periodEnd,
    enrollment: last.intensity === 100 ? 'F' : isBelowHalfTime(last) ? 'L' : 'H',
    cost: costOf(terms),
    otherAid: cents(Math.ceil(otherAid / 100) * 100),
    date1,
    date2,
    date3,
  };
}
