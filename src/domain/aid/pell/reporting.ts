// What COD has been told of each Pell award, and what the next export must tell it.
import { flag } from '#db/columns';
import type { FinancialAidTables } from '#db/tables/financial-aid';
import type { ResponseCode } from '#formats/federal-aid/cod-response';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents, sumOf } from '#values/hundredths';
import { type AidYear, ayrOfAidYear, termsOfAyr } from '#values/sis-term';
import type { Context } from '../../site/context.ts';
import { calendarOf } from '../campuses/calendar.ts';
import { allCampuses, codSchools } from '../campuses/campuses.ts';
import { MAIN_CAMPUS } from '../campuses/home.ts';
import { progressHolds } from '../packages/academic-progress.ts';
import { paymentPeriods } from '../years.ts';
import { HELD_BY_OFFICER, type StoredAward } from './award.ts';
import { campusShares } from './campus-shares.ts';

export interface Answered {
  /** Null until COD answers. */
  readonly code: ResponseCode | null;
  readonly edits: string | null;
  /** The amount that was sent. Where COD corrected it, `amount` is COD's. */
  readonly reported: Cents;
}

type ReportedDisbursement = Omit<FinancialAidTables['pellReportLines'], 'reportId'>;
type SentDisbursement = ReportedDisbursement & Answered;

type ReportedTerms = Pick<StoredAward, 'isirId' | 'amount' | 'cost' | 'verification'>;

/** An award as COD is told of it, with those of its disbursements that are new or changed. */
export interface PellReport<Disbursement = ReportedDisbursement> extends ReportedTerms {
  readonly lines: readonly Disbursement[];
}

export interface SentReport extends PellReport<SentDisbursement>, Answered {
  readonly id: number;
  readonly studentId: string;
  /** That of the ISIR, by which COD knows the student. */
  readonly ssn: string | null;
  readonly campus: string;
  readonly sentDate: Day;
  /** As COD's answer gave it, in thousandths of a percent. */
  readonly lifetimeUsed: number | null;
}

/** The number under which the answer on an award itself is kept, beside those on its disbursements. */
export const WHOLE_AWARD = 0;

/** The id of a report that stands for what the site's former system sent. */
export const OPENING = 0;

function asAnswered<Sent extends { amount: Cents; keptAmount: Cents | null }>(
  sent: Sent,
): Sent & { reported: Cents } {
  return { ...sent, amount: sent.keptAmount ?? sent.amount, reported: sent.amount };
}

/**
 * The former system's disbursements, as reports that COD has accepted. They count under the first ISIR that Greenbar
 * reported for the student, or else the current one.
 */
async function openingReports(
  { db }: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
  sent: ReadonlyMap<string, readonly SentReport[]>,
): Promise<SentReport[]> {
  const rows = await db
    .selectFrom('pellOpenings as own')
    .innerJoin('enrollments', (join) =>
      join.onRef('enrollments.studentId', '=', 'own.studentId').onRef('enrollments.term', '=', 'own.term'),
    )
    .leftJoin('aidTerms', (join) =>
      join.onRef('aidTerms.studentId', '=', 'own.studentId').onRef('aidTerms.term', '=', 'own.term'),
    )
    .leftJoin('pellAwards as award', (join) =>
      join.onRef('award.studentId', '=', 'own.studentId').onRef('award.aidYear', '=', 'own.aidYear'),
    )
    .leftJoin('isirs', 'isirs.id', 'award.isirId')
    .selectAll('own')
    .select(['enrollments.campus', 'intensity', 'isirId', 'ssn'])
    .where('own.studentId', 'in', studentIds)
    .where('own.aidYear', '=', aidYear)
    .orderBy('own.term')
    .execute();
  const terms: readonly string[] = termsOfAyr(ayrOfAidYear(aidYear));
  return [...groupBy(rows, ({ studentId, campus }) => `${studentId} ${campus}`).values()].map((own) => {
    const { studentId, campus, day } = own[0];
    const { isirId, ssn } = sent.get(studentId)?.[0] ?? own[0];
    const accepted = (amount: Cents): Answered & { amount: Cents } => ({
      amount,
      reported: amount,
      code: 'A',
      edits: '',
    });
    const lines = own.map(({ term, amount, day, sequence, intensity }) => {
      return {
        number: terms.indexOf(term) + 1,
        day,
        sequence,
        intensity: intensity ?? 0,
        released: flag(true),
        ...accepted(amount),
      };
    });
    const unknown = { cost: null, verification: null, lifetimeUsed: null };
    return {
      id: OPENING,
      studentId,
      campus,
      ssn,
      isirId: isirId ?? 0,
      sentDate: day,
      lines,
      ...unknown,
      ...accepted(sumOf(own, ({ amount }) => amount)),
    };
  });
}

/** Each student's reports of the year, the latest last. */
export async function reportsOfStudents(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<Map<string, SentReport[]>> {
  const sent = await ownReports(context, aidYear, studentIds);
  const openings = await openingReports(context, aidYear, studentIds, sent);
  return groupBy([...openings, ...[...sent.values()].flat()], ({ studentId }) => studentId);
}

async function ownReports(
  { db }: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<Map<string, SentReport[]>> {
  const reports = await db
    .selectFrom('pellReports as report')
    .innerJoin('codDocuments', 'codDocuments.id', 'report.codDocumentId')
    .innerJoin('isirs', 'isirs.id', 'report.isirId')
    .leftJoin('pellAnswers', (join) =>
      join.onRef('reportId', '=', 'report.id').on('number', '=', WHOLE_AWARD),
    )
    .selectAll('report')
    .select(['ssn', 'campus', 'sentDate', 'code', 'edits', 'keptAmount', 'lifetimeUsed'])
    .where('report.studentId', 'in', studentIds)
    .where('report.aidYear', '=', aidYear)
    .orderBy('report.id')
    .execute();
  if (reports.length === 0) return new Map();
  const reportIds = reports.map(({ id }) => id);
  const lines = await db
    .selectFrom('pellReportLines as line')
    .leftJoin('pellAnswers as answer', (join) =>
      join.onRef('answer.reportId', '=', 'line.reportId').onRef('answer.number', '=', 'line.number'),
    )
    .selectAll('line')
    .select(['code', 'edits', 'keptAmount'])
    .where('line.reportId', 'in', reportIds)
    .orderBy('line.number')
    .execute();
  const byReport = groupBy(lines.map(asAnswered), ({ reportId }) => reportId);
  return groupBy(
    reports.map((report) => ({ ...asAnswered(report), lines: byReport.get(report.id) ?? [] })),
    ({ studentId }) => studentId,
  );
}

export const sentDisbursements = (history: readonly SentReport[], number: number): SentDisbursement[] =>
  history.flatMap(({ lines }) => lines.filter((line) => line.number === number));

export const isPaid = ({ released, code }: SentDisbursement): boolean => released === 1 && code !== 'R';

export const firstPaidDay = (history: readonly SentReport[]): Day | undefined =>
  history.flatMap(({ lines }) => lines).find(isPaid)?.day;

interface PlannedDisbursement {
  readonly number: number;
  readonly campus: string;
  readonly plannedDay: Day;
  /** Why academic progress holds this term, whatever holds the award. */
  readonly hold: string | null;
  readonly amount: Cents;
  readonly intensity: number;
  /** Set if the amount that was released for this term must not change. */
  readonly stays: boolean;
}

/** An award as it is today, with a line for every term of the year. */
interface CurrentAward extends PellReport<PlannedDisbursement> {
  readonly ssn: string | null;
  readonly isHeld: boolean;
  /** An officer has asked for what was rejected to go again. */
  readonly resend: boolean;
}

/** Once paid, a disbursement keeps its date, and each change takes the next sequence number. A hold stops them all, but for a return of funds. */
function wantedDisbursement(
  planned: PlannedDisbursement,
  sent: readonly SentDisbursement[],
  isHeld: boolean,
  today: Day,
): ReportedDisbursement {
  const { number, plannedDay } = planned;
  const [last, paid] = [sent.at(-1), sent.findLast(isPaid)];
  if (paid) {
    const { amount, intensity } = planned.stays || (isHeld && planned.amount > paid.amount) ? paid : planned;
    return { number, amount, intensity, day: paid.day, released: 1, sequence: paid.sequence + 1 };
  }
  const { amount, intensity } = planned;
  const released = !isHeld && !planned.stays && amount > 0 && plannedDay <= today;
  const day = !released ? plannedDay : last?.released ? last.day : today;
  return { number, amount, intensity, day, released: flag(released), sequence: 1 };
}

/** Whether `amount` has been reported. If COD raised it, sending it again is no use: COD would raise it again. */
const isAmountOf = (sent: Answered & { amount: Cents }, amount: Cents): boolean =>
  amount === sent.amount || (amount === sent.reported && sent.amount > sent.reported);

function isSame(wanted: ReportedDisbursement, sent: SentDisbursement | undefined): boolean {
  if (!sent) return wanted.amount === 0;
  return (
    isAmountOf(sent, wanted.amount) &&
    (['released', 'day', 'intensity'] as const).every((name) => wanted[name] === sent[name])
  );
}

/** An award covers what stays released, and is not lowered while it is held. */
function wantedAmount(award: CurrentAward, history: readonly SentReport[], today: Day): Cents {
  const lines = award.lines.map((planned) =>
    wantedDisbursement(planned, sentDisbursements(history, planned.number), award.isHeld, today),
  );
  const isKept = award.isHeld && firstPaidDay(history) !== undefined;
  const kept = isKept ? history.findLast(({ code }) => code !== 'R')?.amount : undefined;
  const staying = award.lines.some(({ stays }) => stays) ? sumOf(lines, ({ amount }) => amount) : 0;
  return cents(Math.max(award.amount, kept ?? 0, staying));
}

function reportOn(award: CurrentAward, history: readonly SentReport[], today: Day): PellReport | null {
  const { isirId, cost, verification } = award;
  const amount = wantedAmount(award, history, today);
  const last = history.at(-1);
  if (!last && amount === 0) return null;
  const lines = award.lines.flatMap((planned) => {
    const sent = sentDisbursements(history, planned.number);
    const line = wantedDisbursement(planned, sent, award.isHeld || planned.hold !== null, today);
    const lastAccepted = sent.findLast(({ code }) => code !== 'R');
    return isSame(line, lastAccepted) ? [] : [{ line, hasChanged: !isSame(line, sent.at(-1)) }];
  });
  // What was rejected waits for a change or for an officer, since it would only be rejected again.
  const hasChanged =
    award.resend ||
    lines.some((each) => each.hasChanged) ||
    !last ||
    !isAmountOf(last, amount) ||
    (['isirId', 'cost', 'verification'] as const).some((name) => award[name] !== last[name]);
  return hasChanged ? { isirId, amount, cost, verification, lines: lines.map(({ line }) => line) } : null;
}

/** What COD has yet to be told about an award, or null. */
function nextReport(award: CurrentAward, history: readonly SentReport[], today: Day): PellReport | null {
  const bySsn = groupBy(history, ({ ssn }) => ssn);
  // COD knows a student by SSN, so an award made under another one is taken back first.
  for (const [ssn, reports] of bySsn) {
    const last = reports.at(-1);
    if (ssn === award.ssn || !last || last.amount === 0) continue;
    const lines = award.lines.map((line) => ({ ...line, amount: cents(0) }));
    return reportOn({ ...award, ...last, amount: cents(0), lines }, reports, today);
  }
  return award.ssn === null ? null : reportOn(award, bySsn.get(award.ssn) ?? [], today);
}

/** A report from one campus, with what that campus has reported before. */
export interface DueReport extends PellReport {
  readonly campus: string;
  readonly history: readonly SentReport[];
}

/** An award, what COD has been told of it, and what the next export will tell first. */
export interface ReportingState {
  readonly award: StoredAward;
  readonly lines: CurrentAward['lines'];
  readonly history: readonly SentReport[];
  readonly due: DueReport | null;
}

export async function reportingStates(
  context: Context,
  aidYear: AidYear,
  studentIds: readonly string[],
): Promise<ReportingState[]> {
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
    .select(['studentId', 'term', 'campus', 'pell', 'intensity', 'standing'])
    .where('studentId', 'in', studentIds)
    .execute();
  const termsOf = groupBy(terms, ({ studentId }) => studentId);
  const histories = await reportsOfStudents(context, aidYear, studentIds);
  const holds = await progressHolds(context, studentIds);
  const periods = paymentPeriods(context, aidYear);
  const calendar = await calendarOf(context, aidYear);
  const schoolOf = codSchools(await allCampuses(context));

  return awards.map(({ ssn, birthDate, ...award }) => {
    const lines = periods.map(({ number, term }) => {
      const built = termsOf.get(award.studentId)?.find((each) => each.term === term);
      const hold = holds(award.studentId, term);
      const isHeld =
        built?.standing === 'withdrawn'
          ? award.waitsFor === HELD_BY_OFFICER
          : (award.waitsFor ?? hold) !== null;
      const stays = isHeld || built?.standing === 'waits';
      const campus = built?.campus ?? MAIN_CAMPUS;
      const { plannedDay } = calendar(campus, term);
      return {
        number,
        campus,
        plannedDay,
        hold,
        stays,
        amount: built?.pell ?? cents(0),
        intensity: built?.intensity ?? 0,
      };
    });
    const history = histories.get(award.studentId) ?? [];
    const current = {
      ...award,
      lines,
      ssn: birthDate && ssn,
      isHeld: award.waitsFor !== null,
      resend: award.resend === 1,
    };
    const [due = null] = campusShares(current, history, schoolOf).flatMap((share) => {
      const report = nextReport(share.award, share.history, now.day);
      return report ? { ...report, campus: share.campus, history: share.history } : [];
    });
    return { award, lines, history, due };
  });
}
