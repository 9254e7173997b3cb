import { isDeepStrictEqual } from 'node:util';
import type { Insertable } from 'kysely';
import { findRows, updateRows } from '#db/rows';
import type { FinancialAidTables } from '#db/tables/financial-aid';
import type { Explanation } from '#values/explanation';
import { groupBy } from '#values/groups';
import {
  divideHalfUp,
  formatHundredths,
  formatMoney,
  type Hours,
  hours,
  hoursType,
  moneyType,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import { aidYearOfTerm } from '#values/sis-term';
import type { ValueType } from '#values/value-type';
import { requireRole } from '../access/actor.ts';
import { type Given, merged, recordType, saveRecords } from '../records/saving.ts';
import { AID_OFFICERS, formatStudentId } from '../records/students.ts';
import type { Change, Context, Outcome } from '../site/context.ts';
import { MAIN_CAMPUS } from './campuses/home.ts';
import { hostsByTerm, placeEnrollments, storeHostHours, termHoursOf } from './campuses/host-hours.ts';
import { worksAt } from './campuses/own-campuses.ts';
import { noteCreditChanges } from './pell/census.ts';

export type Enrollment = FinancialAidTables['enrollments'];
export type GivenEnrollment = Given<Enrollment, 'studentId' | 'term' | 'credits', 'aidYear'>;

const MOST_CREDITS = 99_99;

export const creditsType: ValueType<Hours> = {
  ...hoursType,
  parse(typed) {
    const credits = hoursType.parse(typed);
    return credits <= MOST_CREDITS ? credits : refuse('Enter fewer than 100 credits');
  },
};

export const careerType: ValueType<Enrollment['career']> = {
  width: 4,
  parse(typed) {
    if (/^(u|ug|ugrd|undergrad(uate)?)$/i.test(typed)) return 'UGRD';
    return /^(g|gr|grad(uate)?|law|med|prof(essional)?)$/i.test(typed)
      ? 'GRAD'
      : refuse('Enter UGRD or GRAD');
  },
  format: (career) => career,
};

const DEFAULTS: Pick<Enrollment, 'career' | 'costOfAttendance'> = { career: 'UGRD', costOfAttendance: null };

function describe({
  credits,
  career,
  costOfAttendance: cost = null,
  campus,
  program,
}: Insertable<Enrollment>): string {
  const load = `${formatHundredths(credits)} credits, ${career}, cost ${cost === null ? '(none)' : formatMoney(cost)}`;
  return [load, campus !== MAIN_CAMPUS && `at ${campus}`, program].filter(Boolean).join(', ');
}

const ENROLLMENT = recordType('enrollments', {
  key: ['studentId', 'term'],
  name: ({ studentId }) => `student ${studentId}`,
  columns: { credits: hoursType, costOfAttendance: moneyType },
  detail: (row, stored) => `term ${row.term}: ${stored ? `${describe(stored)} -> ` : ''}${describe(row)}`,
});

/** A disbursement that went without a program goes again, should COD reject it. */
async function noteProgramsGiven({ db }: Change, rows: readonly Enrollment[]): Promise<void> {
  for (const [aidYear, own] of groupBy(rows, (row) => row.aidYear)) {
    const warned = await db
      .deleteFrom('aidAlerts')
      .where(
        'studentId',
        'in',
        own.map(({ studentId }) => studentId),
      )
      .where('aidYear', '=', aidYear)
      .where('topic', '=', 'Program')
      .returning('studentId')
      .execute();
    await updateRows(
      db,
      'pellAwards',
      { aidYear, studentId: warned.map(({ studentId }) => studentId) },
      { resend: 1 },
    );
  }
}

/**
 * Adds or changes some hundreds of enrollments. Checks every one before it writes any. Each gives the credits at
 * one campus: the home campus, where it names none.
 */
export async function storeEnrollments(
  change: Change,
  given: readonly GivenEnrollment[],
): Promise<Outcome[]> {
  const { db, actor } = change;
  requireRole(actor, AID_OFFICERS);
  const ids = given.map(({ studentId }) => studentId);
  const students = await findRows(db, 'students', { studentId: ids });
  const known = new Set(students.map(({ studentId }) => studentId));
  const unknown = ids.find((id) => !known.has(id));
  if (unknown) refuse(`Student ${formatStudentId(unknown)} not found. Import students first`, 'studentId');

  const terms = await placeEnrollments(change, given);
  const rows = terms.map(({ studentId, term, stored, after, placed }) => {
    const [{ campus, program }] = after;
    const credits = hours(after.reduce((total, each) => total + each.credits, 0));
    // A host's career and cost are not the student's.
    const others = merged(DEFAULTS, stored, placed.get(campus) ?? {});
    const row = { studentId, term, aidYear: aidYearOfTerm(term), campus, program, credits, ...others };
    return { stored, row };
  });
  await noteCreditChanges(change, rows);
  const saved = await saveRecords(change, ENROLLMENT, rows);
  await storeHostHours(change, terms);
  await noteProgramsGiven(
    change,
    rows.flatMap(({ stored, row }) => (row.program && stored?.program === null ? row : [])),
  );

  const outcomes = new Map<GivenEnrollment, Outcome>();
  terms.forEach(({ before, after, placed }, index) => {
    const isAlone = before.length <= 1 && after.length === 1;
    const isChanged = saved[index] === 'changed' && isDeepStrictEqual(before, after);
    for (const [campus, each] of placed) {
      const [was, is] = [before, after].map((all) => all.find((own) => own.campus === campus));
      const differs = !isDeepStrictEqual(was, is) || (isChanged && campus === after[0].campus);
      outcomes.set(
        each,
        isAlone ? (saved[index] as Outcome) : !was ? 'added' : differs ? 'changed' : 'unchanged',
      );
    }
  });
  return given.map((each) => outcomes.get(each) as Outcome);
}

/** A row for each campus of each term, as they are imported. */
export async function enrollmentsOnFile({ db, actor }: Context): Promise<Enrollment[]> {
  requireRole(actor, AID_OFFICERS);
  const all = await db.selectFrom('enrollments').selectAll().orderBy('studentId').orderBy('term').execute();
  const hostsOf = hostsByTerm(await findRows(db, 'hostHours', {}, 'campus'));
  return all
    .flatMap((enrollment) =>
      termHoursOf(enrollment, hostsOf(enrollment)).map((own, index) => ({
        ...enrollment,
        ...own,
        ...(index > 0 && { costOfAttendance: null }),
      })),
    )
    .filter(({ campus }) => worksAt(actor, campus));
}

interface TermLoad {
  readonly credits: Hours;
  readonly fullTimeCredits: Hours;
}

/** To the nearest whole percent, and at most 100. */
export const intensityOf = ({ credits, fullTimeCredits }: TermLoad): number =>
  Math.min(divideHalfUp(credits * 100, fullTimeCredits), 100);

export const explainIntensity = (term: TermLoad): Explanation => [
  `${formatHundredths(term.credits)} credits / ${formatHundredths(term.fullTimeCredits)} for full time`,
  `To the nearest percent, and at most 100: ${intensityOf(term)}%`,
];

export const isBelowHalfTime = ({ credits, fullTimeCredits }: TermLoad): boolean =>
  credits * 2 < fullTimeCredits;

export function loadOf(term: TermLoad): string {
  const { credits, fullTimeCredits } = term;
  if (credits === 0) return 'Not enrolled';
  if (credits >= fullTimeCredits) return 'Full time';
  if (credits * 4 >= fullTimeCredits * 3) return 'Three-quarter';
  return isBelowHalfTime(term) ? 'Less than half' : 'Half time';
}
