import { type Cents, cents, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { aidYearOfAyr, type Ayr, ayrOfDay } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { blockOn } from '../../control/blocks.ts';
import type { Context } from '../../site/context.ts';
import { requireStudent } from '../../students/students.ts';
import { AID_OFFICERS, studentName } from '../../students/types.ts';
import { isBelowHalfTime } from '../terms/intensity.ts';
import { paymentPeriods } from '../years.ts';
import { type Loan, LOAN_ORIGINATION, requireLoan } from './loan.ts';
import type { TypedTerms } from './terms.ts';

export interface BorrowerView {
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
  const own = context.db.selectFrom('loans').select('uniqueId').where('studentId', '=', studentId);
  const loans = [];
  for (const { uniqueId } of await own.orderBy('id', 'desc').execute())
    loans.push(await requireLoan(context, uniqueId));
  return { ...head, loans, block: (await blockOn(context, LOAN_ORIGINATION))?.message ?? null };
}

async function otherAidOf({ db }: Context, studentId: string, ayr: Ayr, pell: Cents): Promise<Cents> {
  const workStudy = await db
    .selectFrom('workStudyAwards')
    .select(['amount', 'accepted'])
    .where('studentId', '=', studentId)
    .where('year', '=', ayr)
    .execute();
  const total =
    pell +
    sumOf(
      workStudy.filter(({ accepted }) => accepted === 'Y'),
      ({ amount }) => amount,
    );
  return cents(Math.ceil(total / 100) * 100);
}

/** A loan for this year's enrolled terms, as far as Greenbar knows it: their dates, load and cost, and Pell and work-study. */
async function proposal(context: Context, studentId: string): Promise<Partial<TypedTerms>> {
  const ayr = ayrOfDay(context.now.day);
  const aidYear = aidYearOfAyr(ayr);
  const terms = await context.db
    .selectFrom('aidTerms')
    .selectAll()
    .where((where) => where.and({ studentId, aidYear }))
    .where('intensity', '>', 0)
    .orderBy('term')
    .execute();
  const periods = paymentPeriods(context, aidYear).filter(({ term }) =>
    terms.some((each) => each.term === term),
  );
  const last = terms.at(-1);
  if (!last) return {};
  // The cost on file is that of two terms.
  const cost = terms.some((each) => each.costOfAttendance === null)
    ? undefined
    : sumOf(terms, (each) => each.costOfAttendance ?? cents(0)) / 2;
  return {
    beginDate: periods[0]?.periodStart,
    endDate: periods.at(-1)?.periodEnd,
    enrollment: last.intensity === 100 ? 'F' : isBelowHalfTime(last) ? 'L' : 'H',
    cost: cost === undefined ? undefined : cents(Math.floor(cost / 100) * 100),
    otherAid: await otherAidOf(
      context,
      studentId,
      ayr,
      sumOf(terms, ({ pell }) => pell),
    ),
  };
}

export type LoanView = BorrowerView & { readonly loan: Loan | null; readonly proposed: Partial<TypedTerms> };

/** One of the student's loans or, without an id, the start of a new one. */
export async function viewLoan(
  context: Context,
  studentId: string,
  uniqueId: string | null,
): Promise<LoanView> {
  const head = await borrowerView(context, studentId);
  if (uniqueId === null) return { ...head, loan: null, proposed: await proposal(context, studentId) };
  const loan = await requireLoan(context, uniqueId);
  if (loan.studentId !== studentId) refuse(`Loan ${uniqueId} is another student's`, 'uniqueId');
  return { ...head, loan, proposed: {} };
}

export function knownLenders({ db, actor }: Context): Promise<{ lenderId: string; name: string }[]> {
  requireRole(actor, AID_OFFICERS);
  return db.selectFrom('lenders').selectAll().orderBy('name').execute();
}
