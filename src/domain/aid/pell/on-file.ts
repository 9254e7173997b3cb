// All that a student's Pell and returns of funds are worked out from, loaded for many students at once.
import { findRows, type Row } from '#db/rows';
import { groupBy } from '#values/groups';
import { refuse } from '#values/refusal';
import { type AidYear, aidYearOfTerm } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS, formatStudentId } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import { type Calendar, calendarOf, type CampusTerm } from '../campuses/calendar.ts';
import { requireOwnCampus } from '../campuses/own-campuses.ts';
import { type HeldIsir, transactionsOfStudents } from '../isirs/transactions.ts';
import { type ProgressHolds, progressHolds } from '../packages/academic-progress.ts';
import { type LoanInstalment, loanInstalments } from '../withdrawals/loans.ts';
import { NO_REVIEW, type Review, type StoredAward } from './award.ts';
import { ownSchoolCodes } from './other-schools.ts';
import { reportsOfStudents, type SentReport } from './reporting.ts';

export type StudentTerm = Pick<Row<'enrollments'>, 'studentId' | 'term'>;

export interface OnFile {
  readonly studentId: string;
  readonly calendar: Calendar;
  readonly progressHold: ProgressHolds;
  readonly ownCodes: ReadonlySet<string>;
  readonly enrollments: readonly Row<'enrollments'>[];
  readonly creditChanges: readonly Row<'creditChanges'>[];
  readonly built: readonly Row<'aidTerms'>[];
  readonly review: Review;
  readonly decisions: Row<'pellDecisions'> | undefined;
  readonly formerAward: StoredAward | undefined;
  readonly transactions: readonly HeldIsir[];
  readonly reports: readonly SentReport[];
  readonly openings: readonly Row<'pellOpenings'>[];
  readonly withdrawals: readonly Row<'withdrawals'>[];
  readonly otherAid: readonly Row<'aidAwards'>[];
  readonly instalments: readonly LoanInstalment[];
}

async function byStudent<Own extends { studentId: string }>(
  rows: Promise<Own[]>,
): Promise<(studentId: string) => Own[]> {
  const groups = groupBy(await rows, ({ studentId }) => studentId);
  return (studentId) => groups.get(studentId) ?? [];
}

export async function loadOnFile(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<OnFile[]> {
  const { db } = context;
  const wanted = { aidYear, studentId: studentIds };
  const calendar = await calendarOf(context, aidYear);
  const ownCodes = await ownSchoolCodes(context);
  const progressHold = await progressHolds(context, studentIds);
  const enrollments = await byStudent(findRows(db, 'enrollments', wanted, 'term'));
  const creditChanges = await byStudent(findRows(db, 'creditChanges', { studentId: studentIds }, 'day'));
  const built = await byStudent(findRows(db, 'aidTerms', wanted));
  const reviews = await byStudent(findRows(db, 'pellReviews', wanted));
  const decisions = await byStudent(findRows(db, 'pellDecisions', wanted));
  const awards = await byStudent(findRows(db, 'pellAwards', wanted));
  const openings = await byStudent(findRows(db, 'pellOpenings', wanted));
  const withdrawals = await byStudent(findRows(db, 'withdrawals', wanted));
  const otherAid = await byStudent(findRows(db, 'aidAwards', wanted));
  const instalments = await byStudent(loanInstalments(context, studentIds));
  const transactions = await transactionsOfStudents(context, aidYear, studentIds);
  const reports = await reportsOfStudents(context, aidYear, studentIds);
  return studentIds.map((studentId) => ({
    calendar,
    ownCodes,
    progressHold,
    studentId,
    enrollments: enrollments(studentId),
    creditChanges: creditChanges(studentId),
    built: built(studentId),
    review: reviews(studentId)[0] ?? NO_REVIEW,
    decisions: decisions(studentId)[0],
    formerAward: awards(studentId)[0],
    transactions: transactions.get(studentId) ?? [],
    reports: reports.get(studentId) ?? [],
    openings: openings(studentId),
    withdrawals: withdrawals(studentId),
    otherAid: otherAid(studentId),
    instalments: instalments(studentId),
  }));
}

/** For each aid year, the students that these terms name. */
export function studentsByYear(terms: readonly StudentTerm[]): [AidYear, string[]][] {
  return [...groupBy(terms, ({ term }) => aidYearOfTerm(term))].map(([aidYear, own]) => [
    aidYear,
    [...new Set(own.map(({ studentId }) => studentId))],
  ]);
}

/** Gives what is on file for each of these terms, with its dates. Refuses one with no enrollment at the officer's campuses. */
export async function withOnFile<Given extends StudentTerm>(
  context: Context,
  terms: readonly Given[],
): Promise<{ given: Given; onFile: OnFile; dates: CampusTerm }[]> {
  requireRole(context.actor, AID_OFFICERS);
  const loaded = new Map<string, OnFile>();
  for (const [aidYear, studentIds] of studentsByYear(terms))
    for (const each of await loadOnFile(context, aidYear, studentIds))
      loaded.set(each.studentId + aidYear, each);
  return terms.map((given) => {
    const { studentId, term } = given;
    const onFile = loaded.get(studentId + aidYearOfTerm(term)) as OnFile;
    const { campus } =
      onFile.enrollments.find((each) => each.term === term) ??
      refuse(`Student ${formatStudentId(studentId)} has no enrollment in ${term}`, 'term');
    requireOwnCampus(context.actor, campus, 'studentId');
    return { given, onFile, dates: onFile.calendar(campus, term) };
  });
}
