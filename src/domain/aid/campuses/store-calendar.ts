// Stores each campus's own dates for its terms. calendar.ts reads them.
import { findRow, type Row } from '#db/rows';
import { yearOf } from '#values/day';
import { refuse } from '#values/refusal';
import { type AidYear, ayrOfAidYear, termsOfAyr } from '#values/sis-term';
import { requireRole } from '../../access/actor.ts';
import { blanks, type Given, merged, recordType, saveRecord } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { calendarOf, type CampusTerm } from './calendar.ts';
import { type Campus, requireCampus } from './campuses.ts';
import { atOwnCampus } from './own-campuses.ts';

type TermDates = Row<'campusTerms'>;
type GivenTerm = Given<TermDates, 'campus' | 'term' | 'startDate' | 'endDate'>;

const OPTIONAL_DATES = ['censusDate', 'breakStart', 'breakEnd'] as const;
const DEFAULTS: Pick<TermDates, (typeof OPTIONAL_DATES)[number]> = blanks(...OPTIONAL_DATES);

const TERM = recordType('campusTerms', {
  key: ['campus', 'term'],
  name: ({ campus }) => `aid campus ${campus}`,
  label: ({ term }) => `term ${term}`,
  columns: {},
});

function checkDates(dates: TermDates): void {
  const { term, startDate, endDate, breakStart, breakEnd } = dates;
  const year = Number(term.slice(0, 4));
  if (endDate <= startDate) refuse('The term must end after it starts', 'endDate');
  if (yearOf(startDate) !== year) refuse(`Term ${term} starts in ${year}`, 'startDate');
  if (endDate >= `${year + 1}${startDate.slice(4)}`) refuse('A term is shorter than a year', 'endDate');
  for (const field of OPTIONAL_DATES) {
    const day = dates[field];
    if (day && (day < startDate || day > endDate)) refuse('This day is outside the term', field);
  }
  if (!breakStart !== !breakEnd)
    refuse("Give the break's first and last day, or neither", breakStart ? 'breakEnd' : 'breakStart');
  if (breakStart && breakEnd && breakEnd < breakStart) refuse('The break ends before it starts', 'breakEnd');
}

export async function storeCampusTerm(change: Change, given: GivenTerm): Promise<Outcome> {
  const { campus, term, startDate, endDate } = given;
  await requireCampus(change, campus);
  const stored = await findRow(change.db, 'campusTerms', { campus, term });
  const row = { campus, term, startDate, endDate, ...merged(DEFAULTS, stored, given) };
  checkDates(row);
  return saveRecord(change, TERM, { stored, row });
}

export async function viewCampusYear(
  context: Context,
  campus: string,
  aidYear: AidYear,
): Promise<Campus & { terms: CampusTerm[] }> {
  const calendar = await calendarOf(context, aidYear);
  const terms = termsOfAyr(ayrOfAidYear(aidYear)).map((term) => calendar(campus, term));
  return { ...(await requireCampus(context, campus)), terms };
}

export function campusTermsOnFile({ db, actor }: Context): Promise<TermDates[]> {
  requireRole(actor, AID_OFFICERS);
  const own = db.selectFrom('campusTerms').selectAll().where(atOwnCampus(actor, 'campus'));
  return own.orderBy('campus').orderBy('term').execute();
}
