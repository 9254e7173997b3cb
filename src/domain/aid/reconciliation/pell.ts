// Each Pell disbursement as it is awarded, as it was released, and as COD has accepted it.
import { findRows } from '#db/rows';
import { inBatches } from '#db/statements';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents, sumOf } from '#values/hundredths';
import { type AidYear, ayrOfAidYear, type SisTerm, termsOfAyr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { AID_OFFICERS, studentName } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';
import { allCampuses, codSchools } from '../campuses/campuses.ts';
import { worksAt } from '../campuses/own-campuses.ts';
import { awardedStudents } from '../pell/export.ts';
import { isPaid, OPENING, type ReportingState, reportingStates, type SentReport } from '../pell/reporting.ts';

export const PELL_STATES = [
  'accepted',
  'corrected',
  'unanswered',
  'rejected',
  'unsent',
  'held',
  'planned',
] as const;
type PellState = (typeof PELL_STATES)[number];

/** A release, or a later change to it, which the bursar posts to the student's account. */
export interface Release {
  readonly sentDate: Day;
  readonly sequence: number;
  readonly day: Day;
  /** The disbursement's new total. */
  readonly total: Cents;
  /** Zero where COD rejected it. */
  readonly change: Cents;
  readonly answer: PellState;
}

/** A student's term at one campus. */
export interface PellLine {
  readonly aidYear: AidYear;
  readonly studentId: string;
  readonly name: string;
  readonly campus: string;
  readonly term: SisTerm;
  readonly intensity: number;
  /** Of the disbursement: planned, until it is released. */
  readonly day: Day;
  readonly amount: Cents;
  /** Reported as paid, and not rejected. */
  readonly released: Cents;
  readonly accepted: Cents;
  readonly state: PellState;
  readonly waitsFor: string | null;
  /** Greenbar's own releases. Those of the site's former system are left out. */
  readonly releases: readonly Release[];
}

type Sent = SentReport['lines'][number] & { readonly report: SentReport };

const ANSWERS = { A: 'accepted', D: 'accepted', C: 'corrected', R: 'rejected' } as const;
const answerTo = ({ code }: Sent): PellState => (code === null ? 'unanswered' : ANSWERS[code]);

/** COD holds a disbursement for each SSN that it was reported under. */
function standingAmount(sent: readonly Sent[]): Cents {
  const underEach = [...groupBy(sent, ({ report }) => report.ssn).values()];
  return sumOf(underEach, (own) => own.findLast(isPaid)?.amount ?? cents(0));
}

function releasesIn(sent: readonly Sent[]): Release[] {
  return sent.flatMap((line, index) => {
    const change = cents(standingAmount(sent.slice(0, index + 1)) - standingAmount(sent.slice(0, index)));
    const { report, released, code, sequence, day, amount } = line;
    if (!released || report.id === OPENING || (change === 0 && code !== 'R')) return [];
    return { sentDate: report.sentDate, sequence, day, total: amount, change, answer: answerTo(line) };
  });
}

function stateOf(last: Sent | undefined, isDue: boolean, isHeld: boolean): PellState {
  if (last?.code === 'R' && !isDue) return 'rejected';
  if (isHeld && !last?.released) return 'held';
  if (isDue || !last) return 'unsent';
  return last.released || last.code === null ? answerTo(last) : 'planned';
}

function linesOf(
  { award, lines, history, due }: ReportingState,
  schoolOf: (campus: string) => string,
): Omit<PellLine, 'name'>[] {
  const { aidYear, studentId, waitsFor } = award;
  return lines.flatMap((planned) => {
    const { number } = planned;
    const everywhere = history.flatMap((report) =>
      report.lines.filter((line) => line.number === number).map((line) => ({ ...line, report })),
    );
    const campuses = [
      ...everywhere.map(({ report }) => report.campus),
      ...(planned.amount > 0 ? [planned.campus] : []),
    ];
    return [...new Map(campuses.map((campus) => [schoolOf(campus), campus]))].map(([school, campus]) => {
      const sent = everywhere.filter(({ report }) => schoolOf(report.campus) === school);
      const isHere = schoolOf(planned.campus) === school;
      const isDue =
        due !== null && schoolOf(due.campus) === school && due.lines.some((line) => line.number === number);
      return {
        aidYear,
        studentId,
        campus,
        term: termsOfAyr(ayrOfAidYear(aidYear))[number - 1] as SisTerm,
        intensity: isHere ? planned.intensity : 0,
        day: sent.findLast(isPaid)?.day ?? planned.plannedDay,
        amount: isHere ? planned.amount : cents(0),
        released: standingAmount(sent),
        accepted: standingAmount(sent.filter(({ code }) => code !== null)),
        state: stateOf(sent.at(-1), isDue, waitsFor !== null),
        waitsFor,
        releases: releasesIn(sent),
      };
    });
  });
}

/** At the officer's campuses, by student and term. */
export async function* pellLines(context: Context, aidYear: AidYear): AsyncIterable<PellLine> {
  const schoolOf = codSchools(await allCampuses(context));
  for (const some of inBatches(await awardedStudents(context, aidYear))) {
    const students = await findRows(context.db, 'students', { studentId: some });
    const names = new Map(students.map((student) => [student.studentId, studentName(student)]));
    for (const state of await reportingStates(context, aidYear, some))
      for (const line of linesOf(state, schoolOf))
        if (worksAt(context.actor, line.campus)) yield { ...line, name: names.get(line.studentId) ?? '' };
  }
}

export async function* everyYearsPellLines(context: Context): AsyncIterable<PellLine> {
  requireRole(context.actor, AID_OFFICERS);
  const years = context.db.selectFrom('pellAwards').select('aidYear').distinct().orderBy('aidYear');
  for (const { aidYear } of await years.execute()) yield* pellLines(context, aidYear);
}
