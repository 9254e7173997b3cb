import { daysBetween } from '#values/day';
import { refuse } from '#values/refusal';
import { academicYearOf, seasonOf, type Term, termOf } from '#values/term';
import { searchKey } from '#values/text';
import { requireQual, requireRole } from '../../../access/actor.ts';
import type { Change, Outcome } from '../../../site/context.ts';
import { RECORD_KEEPERS } from '../../roles.ts';
import { findClass } from '../classes.ts';
import { campusNumbers, requireKnownQual } from '../quals.ts';
import { auditSaving, type Given, merged } from '../saving.ts';
import type { Class, Qual } from '../types.ts';

type Needed =
  'term' | 'campus' | 'reference' | 'course' | 'title' | 'qual' | 'points' | 'startDate' | 'endDate';
export type GivenClass = Given<Class, Needed, 'id' | 'searchKey'>;

const DEFAULTS: Omit<Class, Needed | 'id' | 'searchKey' | 'endTerm'> = {
  credits: null,
  hours: null,
  seats: null,
  enrolled: null,
  status: 'open',
  days: null,
  startTime: null,
  endTime: null,
  room: null,
};

const SUMMER_A = 3;
/** One summer is six weeks and both are twelve. */
const LONGEST_SINGLE_SUMMER_DAYS = 9 * 7;

function endTermOf({ term, endTerm, startDate, endDate }: GivenClass, stored: Class | undefined): Term {
  const latest = seasonOf(term) === SUMMER_A ? termOf(academicYearOf(term), SUMMER_A + 1) : term;
  if (endTerm && endTerm !== term && endTerm !== latest) {
    refuse("Only a summer A class may end in another term, that year's summer B", 'endTerm');
  }
  if (endTerm) return endTerm;
  if (endTerm === undefined && stored?.startDate === startDate && stored.endDate === endDate)
    return stored.endTerm;
  return daysBetween(startDate, endDate) > LONGEST_SINGLE_SUMMER_DAYS ? latest : term;
}

async function campusNumberOf(change: Change, campus: string, qual: Qual): Promise<string> {
  if (campus.length === 1 && qual.qual.startsWith(campus)) return qual.campus;
  const [number, ...others] = await campusNumbers(change, campus);
  return number && others.length === 0
    ? number
    : refuse(`Several campuses have the letter ${campus}. Enter the 3 digits`, 'campus');
}

export async function storeClass(change: Change, given: GivenClass): Promise<Outcome> {
  requireRole(change.actor, RECORD_KEEPERS);
  const { term, reference, course, title, qual, points, startDate, endDate } = given;
  requireQual(change.actor, qual);
  const campus = await campusNumberOf(change, given.campus, await requireKnownQual(change, qual));
  const stored = await findClass(change, { term, campus, reference });
  if (stored) requireQual(change.actor, stored.qual, 'reference');
  const row = {
    ...merged(DEFAULTS, stored, given),
    ...{ term, campus, reference, course, title, qual, points, startDate, endDate },
    endTerm: endTermOf(given, stored),
    searchKey: searchKey(`${course} ${title}`),
  };
  if (endDate < startDate) refuse(`The end date is before the start date, ${startDate}`, 'endDate');
  if (row.startTime && row.endTime && row.endTime <= row.startTime) {
    refuse(`The class must end after it starts, at ${row.startTime}`, 'endTime');
  }

  const outcome = auditSaving(change, `class ${term} ${campus} ${reference}`, stored, row);
  if (outcome === 'unchanged') return outcome;
  if (stored) await change.db.updateTable('classes').set(row).where('id', '=', stored.id).execute();
  else await change.db.insertInto('classes').values(row).execute();
  return outcome;
}
