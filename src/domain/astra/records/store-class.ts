import { findRows } from '#db/rows';
import { daysBetween } from '#values/day';
import { formatHundredths, hoursType, pointsType, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { academicYearOf, seasonOf, type Term, termOf } from '#values/term';
import { searchKey } from '#values/text';
import { requireQual, requireRole } from '../../access/actor.ts';
import { blanks, type Given, merged, recordType, saveRecords } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { assignmentsOfClass, classLabel } from '../assignments/assignment.ts';
import { rescheduleClass } from '../distribution/shares.ts';
import { RECORD_KEEPERS } from '../roles.ts';
import type { ClassKey } from './classes.ts';
import { campusNumbers, knownQuals, requireKnownQual } from './quals.ts';
import type { Class, Qual } from './types.ts';

type Needed =
  'term' | 'campus' | 'reference' | 'course' | 'title' | 'qual' | 'points' | 'startDate' | 'endDate';
type Derived = 'id' | 'searchKey' | 'endTerm';
export type GivenClass = Given<Class, Needed, Derived>;

const DEFAULTS: Omit<Class, Needed | Derived> = {
  ...blanks('credits', 'hours', 'seats', 'enrolled'),
  status: 'open',
  ...blanks('days', 'startTime', 'endTime', 'room', 'crossList'),
};

const SUMMER_A = 3;
/** One summer is six weeks and both are twelve. */
const LONGEST_SINGLE_SUMMER_DAYS = 9 * 7;

function endTermOf({ term, startDate, endDate }: GivenClass): Term {
  const spansSummers =
    seasonOf(term) === SUMMER_A && daysBetween(startDate, endDate) > LONGEST_SINGLE_SUMMER_DAYS;
  return spansSummers ? termOf(academicYearOf(term), SUMMER_A + 1) : term;
}

async function campusNumberOf(context: Context, campus: string, qual: Qual): Promise<string> {
  if (campus.length > 1) return campus;
  if (qual.qual.startsWith(campus)) return qual.campus;
  const [number, ...others] = await campusNumbers(context, campus);
  return number && others.length === 0
    ? number
    : refuse(`Several campuses have the letter ${campus}. Enter the 3 digits`, 'campus');
}

const nameOf = (key: ClassKey): string => `class ${classLabel(key)}`;

const CLASS = recordType('classes', {
  key: ['id'],
  name: nameOf,
  columns: { searchKey: 'derived', points: pointsType, credits: hoursType, hours: hoursType },
});

/** The same whether the campus is given as its letter or its number. */
export async function className(context: Context, given: GivenClass): Promise<string> {
  if (given.campus.length > 1) return nameOf(given);
  const qual = await requireKnownQual(context, given.qual);
  return nameOf({ ...given, campus: await campusNumberOf(context, given.campus, qual) });
}

async function storedClasses({ db }: Change, keys: readonly ClassKey[]): Promise<Map<string, Class>> {
  const term = [...new Set(keys.map((key) => key.term))];
  const stored = await findRows(db, 'classes', { term, reference: keys.map((key) => key.reference) });
  return new Map(stored.map((section) => [nameOf(section), section]));
}

function checkedRow(given: GivenClass, stored: Class | undefined): Omit<Class, 'id'> {
  const { term, campus, reference, course, title, qual, points, startDate, endDate } = given;
  // Spreading two objects into a third would take a sixth of a large import's time.
  const row = Object.assign(
    { term, campus, reference, course, title, qual, points, startDate, endDate },
    { endTerm: endTermOf(given), searchKey: searchKey(`${course} ${title}`) },
    merged(DEFAULTS, stored, given),
  );
  if (endDate < startDate) refuse(`The end date is before the start date, ${startDate}`, 'endDate');
  if (row.startTime && row.endTime && row.endTime <= row.startTime) {
    refuse(`The class must end after it starts, at ${row.startTime}`, 'endTime');
  }
  return row;
}

interface Objection {
  readonly message: string;
  /** The input at fault. */
  readonly field: 'qual' | 'endDate' | 'points';
}

/** An assigned class keeps its qual, its summers and at least the points that are assigned. */
export async function objectionsTo(context: Context, { stored, row }: CheckedClass): Promise<Objection[]> {
  if (!stored) return [];
  const hasFewerPoints = row.points < stored.points;
  if (!hasFewerPoints && row.qual === stored.qual && row.endTerm === stored.endTerm) return [];
  const assignments = await assignmentsOfClass(context, stored.id);
  if (assignments.length === 0) return [];
  const assigned = sumOf(assignments, (assignment) => assignment.points);
  const objections: Objection[] = [];
  const object = (field: Objection['field'], message: string): void =>
    void objections.push({ field, message });
  if (row.qual !== stored.qual)
    object('qual', `This class is assigned in ${stored.qual}. Delete its assignments first`);
  if (row.endTerm !== stored.endTerm)
    object('endDate', 'This changes which summers pay the class. Delete its assignments first');
  if (hasFewerPoints && row.points < assigned)
    object(
      'points',
      `${formatHundredths(assigned)} points of this class are assigned. Lower the assignments first`,
    );
  return objections;
}

export interface CheckedClass {
  readonly stored: Class | undefined;
  readonly row: Omit<Class, 'id'>;
}

/** Applies every rule but those of an assigned class, and writes nothing. */
export async function checkClasses(change: Change, classes: readonly GivenClass[]): Promise<CheckedClass[]> {
  requireRole(change.actor, RECORD_KEEPERS);
  const knownQual = await knownQuals(
    change,
    classes.map(({ qual }) => qual),
  );
  const numbered = new Map<string, GivenClass>();
  for (const given of classes) {
    requireQual(change.actor, given.qual);
    const qual = knownQual(given.qual);
    const section =
      given.campus.length > 1
        ? given
        : { ...given, campus: await campusNumberOf(change, given.campus, qual) };
    const name = nameOf(section);
    if (numbered.has(name)) refuse(`The ${name} is given twice`, 'reference');
    numbered.set(name, section);
  }

  const onFile = await storedClasses(change, [...numbered.values()]);
  return [...numbered].map(([name, given]) => {
    const stored = onFile.get(name);
    if (stored) requireQual(change.actor, stored.qual, 'reference');
    return { stored, row: checkedRow(given, stored) };
  });
}

export async function saveClasses(change: Change, checked: readonly CheckedClass[]): Promise<Outcome[]> {
  for (const section of checked) {
    const [objection] = await objectionsTo(change, section);
    if (objection) refuse(objection.message, objection.field);
  }

  const outcomes = await saveRecords(change, CLASS, checked);
  for (const { stored, row } of checked) {
    if (stored && (row.startDate !== stored.startDate || row.endDate !== stored.endDate))
      await rescheduleClass(change, stored.id);
  }
  return outcomes;
}

/** Stores up to some thousands of classes with a handful of queries. */
export async function storeClasses(change: Change, classes: readonly GivenClass[]): Promise<Outcome[]> {
  return saveClasses(change, await checkClasses(change, classes));
}

export async function storeClass(change: Change, given: GivenClass): Promise<Outcome> {
  const [outcome = 'unchanged'] = await storeClasses(change, [given]);
  return outcome;
}
