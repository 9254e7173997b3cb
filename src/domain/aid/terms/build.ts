import type { Selectable } from 'kysely';
import { inBatches } from '#db/batches';
import type { FinancialAidTables } from '#db/tables/financial-aid';
import { groupBy, sortedBy } from '#values/groups';
import { type Cents, cents, formatMoney, hours, least } from '#values/hundredths';
import { type AidYear, formatAidYear } from '#values/sis-term';
import { type Actor, requireRole } from '../../access/actor.ts';
import type { Change, Context, Site } from '../../site/context.ts';
import { AID_OFFICERS } from '../../students/types.ts';
import { setAlert } from '../alerts.ts';
import { transactionsOfStudents } from '../isirs/held.ts';
import { type Award, awardFrom, HELD_BY_OFFICER, NO_REVIEW, noAward } from '../pell/award.ts';
import { firstPaidDay, reportsOfStudents } from '../pell/history.ts';
import * as settings from '../settings.ts';
import type { Enrollment } from './enrollments.ts';
import { intensityOf, isBelowHalfTime } from './intensity.ts';

export type AidTerm = FinancialAidTables['aidTerms'];
type BuiltTerm = Omit<AidTerm, 'builtDate'>;

/** What building would change for one student. */
interface Rebuild {
  readonly studentId: string;
  readonly terms: readonly BuiltTerm[];
  readonly award: Award | undefined;
  readonly formerAward: Award | undefined;
}

const STUDENTS_A_CHUNK = 100;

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

async function rebuildsFor(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<Rebuild[]> {
  type Table = 'enrollments' | 'aidTerms' | 'pellReviews' | 'pellAwards';
  const { db } = context;
  const rowsOf = async <T extends Table>(
    table: T,
  ): Promise<Map<string, Selectable<FinancialAidTables[T]>[]>> => {
    const ofYear = db.selectFrom<Table>(table).selectAll().where('aidYear', '=', aidYear);
    const rows = await ofYear.where('studentId', 'in', studentIds).execute();
    return groupBy(rows, ({ studentId }) => studentId) as never;
  };
  const [enrollments, built] = [await rowsOf('enrollments'), await rowsOf('aidTerms')];
  const [reviews, awards] = [await rowsOf('pellReviews'), await rowsOf('pellAwards')];
  const isirs = await transactionsOfStudents(context, aidYear, studentIds);
  const reports = await reportsOfStudents(context, aidYear, studentIds);

  return studentIds.map((studentId) => {
    const terms = sortedBy(enrollments.get(studentId) ?? [], ({ term }) => [term]).map((each) =>
      termOf(context, each),
    );
    const [transactions, formerAward] = [isirs.get(studentId) ?? [], awards.get(studentId)?.[0]];
    const current = terms.length > 0 ? transactions.at(-1) : undefined;
    const pell = current
      ? awardFrom(current, {
          transactions,
          terms: terms.map((term) => ({ ...term, cost: term.costOfAttendance })),
          review: reviews.get(studentId)?.[0] ?? NO_REVIEW,
          amounts: context.setting(settings.pellAmounts).get(aidYear),
          wholeDollars: context.setting(settings.pellInWholeDollars),
          firstPaid: firstPaidDay(reports.get(studentId) ?? []),
        })
      : formerAward && noAward(formerAward.isirId, 'The student no longer has an ISIR for this year');
    return {
      studentId,
      terms: terms
        .map((term, index) => ({ ...term, pell: pell?.disbursements[index] ?? cents(0) }))
        .filter((term) => !built.get(studentId)?.some((stored) => isStoredAs(term, stored))),
      award: pell && !isStoredAs(pell.award, formerAward) ? pell.award : undefined,
      formerAward,
    };
  });
}

async function storeAward(
  change: Change,
  aidYear: AidYear,
  { studentId, award, formerAward }: Rebuild,
): Promise<void> {
  if (!award) return;
  await change.db
    .insertInto('pellAwards')
    .values({ studentId, aidYear, ...award })
    .onConflict((conflict) => conflict.doUpdateSet(award))
    .execute();
  const { total, waitsFor } = award;
  const before = formerAward?.total ?? cents(0);
  if (total !== before) {
    change.audit(
      'award',
      `student ${studentId}`,
      `Pell ${formatAidYear(aidYear)}: ${formatMoney(before)} -> ${formatMoney(total)}`,
    );
  }
  if (waitsFor !== (formerAward?.waitsFor ?? null)) {
    await setAlert(
      change,
      { studentId, aidYear, topic: 'Pell waits' },
      waitsFor === HELD_BY_OFFICER ? null : waitsFor,
    );
  }
}

export interface BuildCounts {
  terms: number;
  awards: number;
}

/** Brings some students' terms and Pell up to date. Gives how many changed. */
export async function buildStudents(
  change: Change,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<BuildCounts> {
  requireRole(change.actor, AID_OFFICERS);
  const counts = { terms: 0, awards: 0 };
  for (const rebuild of await rebuildsFor(change, aidYear, studentIds)) {
    for (const term of rebuild.terms) {
      const row = { ...term, builtDate: change.now.day };
      await change.db
        .insertInto('aidTerms')
        .values(row)
        .onConflict((conflict) => conflict.doUpdateSet(row))
        .execute();
    }
    await storeAward(change, aidYear, rebuild);
    counts.terms += rebuild.terms.length;
    counts.awards += rebuild.award ? 1 : 0;
  }
  return counts;
}

/** Most nights little has changed, so it looks first and takes the write lock only for those students. */
export async function buildYear(
  site: Site,
  actor: Actor,
  aidYear: AidYear,
): Promise<BuildCounts & { students: number }> {
  const context = await site.read(actor);
  const enrolled = context.db
    .selectFrom('enrollments')
    .select('studentId')
    .distinct()
    .where('aidYear', '=', aidYear);
  const studentIds = (await enrolled.execute()).map(({ studentId }) => studentId);
  const counts = { students: studentIds.length, terms: 0, awards: 0 };
  for (const some of inBatches(studentIds, STUDENTS_A_CHUNK)) {
    const stale = (await rebuildsFor(context, aidYear, some)).filter(
      ({ terms, award }) => terms.length > 0 || award,
    );
    if (stale.length === 0) continue;
    const built = await site.change(actor, (change) =>
      buildStudents(
        change,
        aidYear,
        stale.map(({ studentId }) => studentId),
      ),
    );
    counts.terms += built.terms;
    counts.awards += built.awards;
  }
  return counts;
}
