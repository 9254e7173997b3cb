import { groupBy } from '#values/groups';
import { cents } from '#values/hundredths';
import type { AidYear } from '#values/sis-term';
import type { Context } from '../../site/context.ts';
import { paymentPeriods } from '../years.ts';
import type { StoredAward } from './award.ts';
import { type Report, reportsOfStudents, type SentReport } from './history.ts';
import { nextReport, type StandingAward } from './next-report.ts';

/** An award, what COD has been told of it, and what the next export will tell. */
export interface Standing {
  readonly award: StoredAward;
  readonly lines: StandingAward['lines'];
  readonly history: readonly SentReport[];
  readonly due: Report | null;
}

export async function standingsOf(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<Standing[]> {
  const { db, now } = context;
  const awards = await db
    .selectFrom('pellAwards')
    .innerJoin('isirs', 'isirs.id', 'isirId')
    .selectAll('pellAwards')
    .select(['ssn', 'birthDate'])
    .where('pellAwards.aidYear', '=', aidYear)
    .where('pellAwards.studentId', 'in', studentIds)
    .orderBy('pellAwards.studentId')
    .execute();
  const terms = await db
    .selectFrom('aidTerms')
    .select(['studentId', 'term', 'pell', 'intensity'])
    .where('studentId', 'in', studentIds)
    .execute();
  const termsOf = groupBy(terms, ({ studentId }) => studentId);
  const histories = await reportsOfStudents(context, aidYear, studentIds);
  const periods = paymentPeriods(context, aidYear);

  return awards.map(({ ssn, birthDate, ...award }) => {
    const lines = periods.map(({ number, term, plannedDay }) => {
      const built = termsOf.get(award.studentId)?.find((each) => each.term === term);
      return { number, plannedDay, amount: built?.pell ?? cents(0), intensity: built?.intensity ?? 0 };
    });
    const history = histories.get(award.studentId) ?? [];
    const standing = {
      ...award,
      lines,
      ssn: birthDate && ssn,
      isHeld: award.waitsFor !== null,
      resend: award.resend === 1,
    };
    return { award, lines, history, due: nextReport(standing, history, now.day) };
  });
}
