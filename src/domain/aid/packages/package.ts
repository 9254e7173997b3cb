// A student's aid package: the year's cost and every award, term by term. It is worked out from today's facts and never stored.
import { findRows, type Row } from '#db/rows';
import type { StudentYear } from '#db/tables/financial-aid';
import { addDays, type Day, daysBetween } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents, sum, sumOf } from '#values/hundredths';
import { type AidYear, ayrOfAidYear, type SisTerm, termsOfAyr } from '#values/sis-term';
import type { Context } from '../../site/context.ts';
import { packName } from '../../work-study/types.ts';
import { expectedTerms } from '../aid-terms.ts';
import { type Calendar, calendarOf } from '../campuses/calendar.ts';
import { MAIN_CAMPUS } from '../campuses/home.ts';
import { transactionsOfStudents } from '../isirs/transactions.ts';
import { isClosed } from '../loans/loan.ts';
import { paymentPeriods } from '../years.ts';
import type { Aid, AidType, Budget } from './need.ts';
import { progressHolds } from './academic-progress.ts';

const TERMS_IN_A_YEAR = 2;

interface Span {
  readonly periodStart: Day;
  readonly periodEnd: Day;
}

export interface PackageTerm extends Span {
  readonly term: SisTerm;
  readonly campus: string | null;
  readonly isAttended: boolean;
  /** No enrollment is on file, and one may yet come. Its awards count once one does. */
  readonly isAwaited: boolean;
  /** Of a whole year at this term's load. */
  readonly yearCost: Cents | null;
  /** Why academic progress holds its federal aid. */
  readonly hold: string | null;
}

export interface PackageLine {
  readonly fund: string;
  readonly type: AidType;
  /** For fall, spring and summer. */
  readonly amounts: readonly Cents[];
  readonly counted: readonly Cents[];
}

export interface AidPackage extends StudentYear {
  readonly sai: number | null;
  readonly terms: readonly PackageTerm[];
  readonly lines: readonly PackageLine[];
}

/** The terms whose middle lies in the period, so that a few days' overlap with a neighbour do not bring in its cost. */
export function termsWithin<Term extends Span>(terms: readonly Term[], from: Day, to: Day): Term[] {
  const within = terms.filter(({ periodStart, periodEnd }) => {
    const middle = addDays(periodStart, daysBetween(periodStart, periodEnd) >> 1);
    return from <= middle && middle <= to;
  });
  return within.length > 0
    ? within
    : terms.filter(({ periodStart, periodEnd }) => from <= periodEnd && periodStart <= to);
}

/** In equal parts over those of `among` that the student attends, or over all of them if there are none. */
function spread(amount: Cents, terms: readonly PackageTerm[], among: readonly PackageTerm[]): Cents[] {
  const attended = among.filter(({ isAttended }) => isAttended);
  const sharing = attended.length > 0 ? attended : among;
  const upTo = (count: number): number => Math.ceil((amount * count) / sharing.length);
  return terms.map((term) => {
    const index = sharing.indexOf(term);
    return cents(index < 0 ? 0 : upTo(index + 1) - upTo(index));
  });
}

function lineOf(
  fund: string,
  type: AidType,
  amounts: readonly Cents[],
  counts: (index: number) => boolean,
): PackageLine {
  return {
    fund,
    type,
    amounts,
    counted: amounts.map((amount, index) => (counts(index) ? amount : cents(0))),
  };
}

function awardLines(terms: readonly PackageTerm[], awards: readonly Row<'aidAwards'>[]): PackageLine[] {
  return [...groupBy(awards, ({ fund }) => fund).values()].map((own) => {
    const [{ fund, type }] = own;
    const byTerm = terms.map(({ term }) => own.find((award) => award.term === term));
    const counts = (index: number): boolean =>
      type !== 'uncounted' && (!terms[index]?.isAwaited || Boolean(byTerm[index]?.paid));
    return lineOf(
      fund,
      type,
      byTerm.map((award) => award?.amount ?? cents(0)),
      counts,
    );
  });
}

/** What is earned in a summer without classes belongs to the next enrollment, and so does not count in this year. */
function workStudyLine(terms: readonly PackageTerm[], award: Row<'workStudyAwards'>): PackageLine {
  const isSummer = award.package === 'SUMMER';
  const among = isSummer ? terms.slice(TERMS_IN_A_YEAR) : terms.slice(0, TERMS_IN_A_YEAR);
  const counts = (index: number): boolean => (isSummer ? terms[index]?.isAttended === true : true);
  return lineOf(
    `Work-study, ${packName(award.package)}`,
    'work-study',
    spread(award.amount, terms, among),
    counts,
  );
}

type LoanRow = Row<'loans'> & { readonly lenderName: string };

/** A loan that runs into another aid year counts here for its share of the terms. */
function loanLine(terms: readonly PackageTerm[], otherYears: readonly Span[], loan: LoanRow): PackageLine {
  const covered = termsWithin<Span>([...terms, ...otherYears], loan.beginDate, loan.endDate);
  const own = terms.filter((term) => covered.includes(term));
  const amount = cents(own.length === 0 ? 0 : Math.ceil((loan.amount * own.length) / covered.length));
  return lineOf(`Loan, ${loan.lenderName}`, 'private', spread(amount, terms, own), () => true);
}

type Expected = Pick<Row<'aidTerms'>, 'term' | 'campus' | 'credits' | 'costOfAttendance' | 'pell'>;

function termsOf(
  aidYear: AidYear,
  enrolled: readonly Expected[],
  calendar: Calendar,
  today: Day,
): Omit<PackageTerm, 'hold'>[] {
  const last = enrolled.at(-1);
  return termsOfAyr(ayrOfAidYear(aidYear)).map((term) => {
    const own = enrolled.find((each) => each.term === term);
    const { periodStart, periodEnd } = calendar((own ?? last)?.campus ?? MAIN_CAMPUS, term);
    const isAwaited = (last?.term ?? '') < term && today < periodStart;
    const yearCost = own?.costOfAttendance ?? null;
    return {
      term,
      campus: own?.campus ?? null,
      periodStart,
      periodEnd,
      isAttended: Boolean(own?.credits),
      isAwaited,
      yearCost,
    };
  });
}

/** For some hundreds of students. It is for other rules, which check the role themselves. */
export async function loadPackages(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<AidPackage[]> {
  const { db, now } = context;
  const byStudent = async <Of extends { studentId: string }>(
    rows: Promise<Of[]>,
  ): Promise<Map<string, Of[]>> => groupBy(await rows, ({ studentId }) => studentId);
  const loansOnFile = db
    .selectFrom('loans')
    .innerJoin('lenders', 'lenders.lenderId', 'loans.lenderId')
    .selectAll('loans')
    .select('lenders.name as lenderName')
    .where('studentId', 'in', studentIds)
    .orderBy('loans.id');
  const enrolled = await byStudent(expectedTerms(context, aidYear, studentIds));
  const awards = await byStudent(findRows(db, 'aidAwards', { aidYear, studentId: studentIds }, 'fund'));
  const workStudy = await byStudent(
    findRows(db, 'workStudyAwards', { year: ayrOfAidYear(aidYear), studentId: studentIds }, 'package'),
  );
  const loans = await byStudent(loansOnFile.execute());
  const transactions = await transactionsOfStudents(context, aidYear, studentIds);
  const holds = await progressHolds(context, studentIds);
  const calendar = await calendarOf(context, aidYear);
  const otherYears = [-1, 1].flatMap((step) => paymentPeriods(context, (aidYear + step) as AidYear));

  return studentIds.map((studentId) => {
    const own = enrolled.get(studentId) ?? [];
    const terms = termsOf(aidYear, own, calendar, now.day).map((each) =>
      Object.assign(each, { hold: holds(studentId, each.term) }),
    );
    const pell = terms.map(({ term }) => own.find((each) => each.term === term)?.pell ?? cents(0));
    const lines = [
      lineOf('Federal Pell Grant', 'pell', pell, () => true),
      ...awardLines(terms, awards.get(studentId) ?? []),
      ...(workStudy.get(studentId) ?? [])
        .filter(({ accepted }) => accepted !== 'N')
        .map((award) => workStudyLine(terms, award)),
      ...(loans.get(studentId) ?? [])
        .filter((loan) => !isClosed(loan))
        .map((loan) => loanLine(terms, otherYears, loan)),
    ];
    const sai = transactions.get(studentId)?.at(-1)?.sai ?? null;
    return { studentId, aidYear, sai, terms, lines: lines.filter(({ amounts }) => sum(amounts) > 0) };
  });
}

/** Null where the student has no enrollment in the year, or a term that is attended has no cost. */
function costOf({ terms }: AidPackage, period: readonly PackageTerm[]): Cents | null {
  const attended = period.filter(({ isAttended }) => isAttended);
  if (terms.every(({ campus }) => campus === null) || attended.some(({ yearCost }) => yearCost === null))
    return null;
  return cents(Math.floor(sumOf(attended, ({ yearCost }) => yearCost ?? cents(0)) / TERMS_IN_A_YEAR));
}

/** The aid that counts in some of the year's terms. */
export function aidIn({ terms, lines }: AidPackage, period: readonly PackageTerm[] = terms): Aid[] {
  return lines.flatMap(({ fund, type, counted }) => {
    const amount = sum(counted.filter((_, index) => period.some((term) => term === terms[index])));
    return amount > 0 ? { fund, type, amount, isFixed: amount < sum(counted) } : [];
  });
}

/** Of the year, or of some of its terms. Null where the cost is unknown. */
export function budgetOf(pack: AidPackage, period = pack.terms): Budget | null {
  const cost = costOf(pack, period);
  return cost === null ? null : { cost, sai: pack.sai, aid: aidIn(pack, period) };
}
