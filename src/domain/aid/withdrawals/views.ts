import { findRow } from '#db/rows';
import { refuse } from '#values/refusal';
import { aidYearOfTerm } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS, type StudentName } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import { type CampusTerm, campusTerm } from '../campuses/calendar.ts';
import { atOwnCampus } from '../campuses/own-campuses.ts';
import { type NamedYear, namedYear } from '../isirs/transactions.ts';
import type { StudentTerm } from '../pell/on-file.ts';
import { noticesOf } from '../pell/year.ts';
import type { Withdrawal } from './worksheet.ts';

export interface WithdrawalView extends NamedYear, CampusTerm {
  readonly campus: string;
  readonly withdrawal: Withdrawal | null;
  /** What the work list has been told of it, other than its deadlines. */
  readonly notices: readonly string[];
}

const noticeTexts = (term: { notices: string } | undefined): string[] =>
  noticesOf(term)
    .filter(({ topic, reference }) => topic === 'Withdrawal' && !reference.endsWith('deadline'))
    .map(({ text }) => text);

export async function viewWithdrawal(
  context: Context,
  { studentId, term }: StudentTerm,
): Promise<WithdrawalView> {
  const { db } = context;
  const key = { studentId, term };
  const head = await namedYear(context, { studentId, aidYear: aidYearOfTerm(term) });
  const { campus } =
    (await findRow(db, 'enrollments', key)) ?? refuse(`The student has no enrollment in ${term}`, 'term');
  const withdrawal = (await findRow(db, 'withdrawals', key)) ?? null;
  const notices = noticeTexts(await findRow(db, 'aidTerms', key));
  return { ...head, ...(await campusTerm(context, campus, term)), campus, withdrawal, notices };
}

export type ListedWithdrawal = Withdrawal &
  StudentName & { readonly campus: string; readonly notices: readonly string[] };

/** Those at the officer's campuses, or only one student's or one term's. */
export async function listWithdrawals(
  { db, actor }: Context,
  { studentId, term }: { readonly [Name in keyof StudentTerm]?: StudentTerm[Name] | null } = {},
): Promise<ListedWithdrawal[]> {
  requireRole(actor, AID_OFFICERS);
  let query = db
    .selectFrom('withdrawals as own')
    .innerJoin('students', 'students.studentId', 'own.studentId')
    .innerJoin('aidTerms', (join) =>
      join.onRef('aidTerms.studentId', '=', 'own.studentId').onRef('aidTerms.term', '=', 'own.term'),
    )
    .selectAll('own')
    .select(['lastName', 'firstName', 'campus', 'notices'])
    .where(atOwnCampus(actor, 'aidTerms.campus'));
  if (studentId) query = query.where('own.studentId', '=', studentId);
  if (term) query = query.where('own.term', '=', term);
  const rows = await query.orderBy('own.studentId').orderBy('own.term').execute();
  return rows.map((row) => ({ ...row, notices: noticeTexts(row) }));
}
