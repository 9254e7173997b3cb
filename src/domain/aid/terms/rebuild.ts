import type { FinancialAidTables } from '#db/tables/financial-aid';
import { groupBy } from '#values/groups';
import { type Cents, cents, hours, least } from '#values/hundredths';
import type { AidYear } from '#values/sis-term';
import type { Context } from '../../site/context.ts';
import { type HeldIsir, transactionsOfStudents } from '../isirs/held.ts';
import { type Award, awardFrom, type BuiltAward, NO_REVIEW, noAward, type Review } from '../pell/award.ts';
import { firstPaidDay, reportsOfStudents, type SentReport } from '../pell/history.ts';
import * as settings from '../settings.ts';
import type { Enrollment } from './enrollments.ts';
import { intensityOf, isBelowHalfTime } from './intensity.ts';

export type AidTerm = FinancialAidTables['aidTerms'];
type BuiltTerm = Omit<AidTerm, 'builtDate'>;

/** What is on file about one student's year. */
interface OnFile {
  readonly studentId: string;
  readonly enrollments: readonly Enrollment[];
  readonly built: readonly AidTerm[];
  readonly review: Review;
  readonly formerAward: Award | undefined;
  readonly transactions: readonly HeldIsir[];
  readonly reports: readonly SentReport[];
}

/** What building would change for one student. */
export interface Rebuild extends Pick<OnFile, 'studentId' | 'formerAward'> {
  readonly terms: readonly BuiltTerm[];
  readonly award: Award | undefined;
}

async function loadOnFile(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<OnFile[]> {
  const { db } = context;
  const ofYear = ['aidYear', '=', aidYear] as const;
  const ofStudents = ['studentId', 'in', studentIds] as const;
  const byStudent = async <Row extends { studentId: string }>(query: {
    execute(): Promise<Row[]>;
  }): Promise<Map<string, Row[]>> => groupBy(await query.execute(), ({ studentId }) => studentId);
  const enrollments = await byStudent(
    db
      .selectFrom('enrollments')
      .selectAll()
      .where(...ofYear)
      .where(...ofStudents)
      .orderBy('term'),
  );
  const built = await byStudent(
    db
      .selectFrom('aidTerms')
      .selectAll()
      .where(...ofYear)
      .where(...ofStudents),
  );
  const reviews = await byStudent(
    db
      .selectFrom('pellReviews')
      .selectAll()
      .where(...ofYear)
      .where(...ofStudents),
  );
  const awards = await byStudent(
    db
      .selectFrom('pellAwards')
      .selectAll()
      .where(...ofYear)
      .where(...ofStudents),
  );
  const transactions = await transactionsOfStudents(context, aidYear, studentIds);
  const reports = await reportsOfStudents(context, aidYear, studentIds);
  return studentIds.map((studentId) => ({
    studentId,
    enrollments: enrollments.get(studentId) ?? [],
    built: built.get(studentId) ?? [],
    review: reviews.get(studentId)?.[0] ?? NO_REVIEW,
    formerAward: awards.get(studentId)?.[0],
    transactions: transactions.get(studentId) ?? [],
    reports: reports.get(studentId) ?? [],
  }));
}

function termOf(context: Context, enrollment: Enrollment): Omit<BuiltTerm, 'pell'> {
  const isGraduate = enrollment.career === 'GRAD';
  const fullTimeCredits = hours(
    context.setting(isGraduate ? settings.graduateFullTimeCredits : settings.fullTimeCredits) * 100,
  );
  const load = { credits: enrollment.credits, fullTimeCredits };
  const cost = enrollment.costOfAttendance ?? context.setting(settings.standardCost);
  const ceiling: Cents | null = isBelowHalfTime(load) ? context.setting(settings.lessThanHalfTimeCost) : null;
  const costOfAttendance = ceiling === null ? cost : least(cost ?? ceiling, ceiling);
  return { ...enrollment, costOfAttendance, fullTimeCredits, intensity: intensityOf(load) };
}

const isStoredAs = <Row extends object>(row: Row, stored: Row | undefined): boolean =>
  Object.entries(row).every(([name, value]) => stored?.[name as keyof Row] === value);

function pellOf(
  context: Context,
  onFile: OnFile,
  terms: readonly Omit<BuiltTerm, 'pell'>[],
): BuiltAward | undefined {
  const { transactions, review, reports, formerAward } = onFile;
  const current = transactions.at(-1);
  if (!current || terms.length === 0)
    return formerAward && noAward(formerAward.isirId, 'The student no longer has an ISIR for this year');
  return awardFrom(current, {
    transactions,
    terms: terms.map((term) => ({ ...term, cost: term.costOfAttendance })),
    review,
    amounts: context.setting(settings.pellAmounts).get(current.aidYear),
    wholeDollars: context.setting(settings.pellInWholeDollars),
    firstPaid: firstPaidDay(reports),
  });
}

export async function rebuildsFor(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<Rebuild[]> {
  return (await loadOnFile(context, aidYear, studentIds)).map((onFile) => {
    const { studentId, built, formerAward } = onFile;
    const loads = onFile.enrollments.map((enrollment) => termOf(context, enrollment));
    const pell = pellOf(context, onFile, loads);
    const terms = loads
      .map((term, index) => ({ ...term, pell: pell?.disbursements[index] ?? cents(0) }))
      .filter((term) => !built.some((stored) => isStoredAs(term, stored)));
    const award = pell && !isStoredAs(pell.award, formerAward) ? pell.award : undefined;
    return { studentId, terms, award, formerAward };
  });
}
