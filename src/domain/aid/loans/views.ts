import { findRows } from '#db/rows';
import { later } from '#values/day';
import { type Cents, cents, sum, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { type AidYear, aidYearOfAyr, ayrOfAidYear, ayrOfDay } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { blockOn } from '../../control/running-jobs.ts';
import { AID_OFFICERS, requireStudent, studentName } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import type { AidTerm } from '../aid-terms.ts';
import { calendarOf } from '../campuses/calendar.ts';
import { atOwnCampus, requireOwnCampus, requireOwnStudent } from '../campuses/own-campuses.ts';
import { isBelowHalfTime } from '../enrollments.ts';
import { transactionsOf } from '../isirs/transactions.ts';
import type { PaymentPeriod } from '../years.ts';
import { type Loan, LOAN_ORIGINATION, requireLoan } from './loan.ts';
import type { TypedTerms } from './terms.ts';

interface BorrowerView {
  readonly studentId: string;
  readonly name: string;
}

async function borrowerView(context: Context, studentId: string): Promise<BorrowerView> {
  requireRole(context.actor, AID_OFFICERS);
  return { studentId, name: studentName(await requireStudent(context, studentId)) };
}

/** The latest first, and what blocks origination just now. */
export async function viewLoans(
  context: Context,
  studentId: string,
): Promise<BorrowerView & { loans: Loan[]; block: string | null }> {
  const head = await borrowerView(context, studentId);
  const own = context.db
    .selectFrom('loans')
    .select('uniqueId')
    .where('studentId', '=', studentId)
    .where(atOwnCampus(context.actor, 'loans.campus'));
  const loans = [];
  for (const { uniqueId } of await own.orderBy('id', 'desc').execute())
    loans.push(await requireLoan(context, uniqueId));
  return {
    ...head,
    loans,
    block: (await blockOn(context, LOAN_ORIGINATION, { campus: context.actor.campuses }))?.message ?? null,
  };
}

type LoanView = BorrowerView & { readonly loan: Loan | null; readonly proposed: Proposal };

/** One of the student's loans or, without an id, the start of a new one. */
export async function viewLoan(
  context: Context,
  studentId: string,
  uniqueId: string | null,
): Promise<LoanView> {
  const head = await borrowerView(context, studentId);
  if (uniqueId === null) return { ...head, loan: null, proposed: await proposedLoan(context, studentId) };
  const loan = await requireLoan(context, uniqueId);
  requireOwnCampus(context.actor, loan.campus, 'uniqueId');
  if (loan.studentId !== studentId) refuse(`Loan ${uniqueId} is another student's`, 'uniqueId');
  return { ...head, loan, proposed: {} };
}

export function knownLenders({ db, actor }: Context): Promise<{ lenderId: string; name: string }[]> {
  requireRole(actor, AID_OFFICERS);
  return db.selectFrom('lenders').selectAll().orderBy('name').orderBy('lenderId').execute();
}

type Proposal = Partial<TypedTerms>;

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
  const year = ayrOfAidYear(aidYear);
  const awards = await findRows(db, 'workStudyAwards', { studentId, year, accepted: 'Y' });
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
async function proposedLoan(context: Context, studentId: string): Promise<Proposal> {
  const aidYear = aidYearOfAyr(ayrOfDay(context.now.day));
  await requireOwnStudent(context, { studentId, aidYear });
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

  const calendar = await calendarOf(context, aidYear);
  const periods = terms.map(({ campus, term }) => calendar(campus, term));
  const pell = sumOf(terms, (term) => term.pell);
  const awards = await findRows(context.db, 'aidAwards', { studentId, term: terms.map(({ term }) => term) });
  const elsewhere = sumOf(awards, ({ type, amount }) => (type === 'uncounted' ? cents(0) : amount));
  const otherAid = sum([pell, elsewhere, await workStudyIn(context, studentId, aidYear, periods)]);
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
