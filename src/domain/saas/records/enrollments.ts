import { sql } from 'kysely';
import { allOrNothing } from '#db/statements';
import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import { andMore, searchKey } from '#values/text';
import { requireRole } from '../../access/actor.ts';
import {
  blanks,
  type Given,
  givenFlag,
  latinSpelling,
  merged,
  recordType,
  saveRecords,
} from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { reviewPrepayments } from '../items/outstanding.ts';
import { enrollmentEnds, OPEN_ENDED } from '../pay/enrollment-ends.ts';
import type { Enrollment } from '../pay/history.ts';
import { SUBMITTERS, SUPERUSERS } from '../roles.ts';
import { corpsName, studentRecord } from '../types.ts';
import { noteMoves } from '../w2/address.ts';
import { noteW2Changes } from '../w2/changes.ts';
import {
  type CorpsStudent,
  requireCenters,
  requireSameStudent,
  studentIdsOf,
  byStudent,
  loadEnrollmentRecords,
  markPastChanged,
} from './corps-students.ts';

/** Call it after a change to students' enrollments, separations or opening balances. Refuses records that contradict each other. */
export async function recalculateEndDates(
  change: Change,
  studentIds: readonly string[],
  arriving?: ReadonlySet<string>,
): Promise<void> {
  if (studentIds.length === 0) return;
  const recordsOf = await loadEnrollmentRecords(change.db, studentIds);
  for (const records of studentIds.map(recordsOf)) {
    const ends = enrollmentEnds(records, arriving);
    for (const { id, reference, endDate, ending, separationReference } of records.enrollments) {
      const end = ends.get(reference) ?? OPEN_ENDED;
      if (end.endDate === endDate && end.ending === ending && end.separationReference === separationReference)
        continue;
      await change.db.updateTable('corpsEnrollments').set(end).where('id', '=', id).execute();
    }
  }
  await reviewPrepayments(change, studentIds);
  await markPastChanged(change, studentIds);
}

type Needed = 'studentId' | 'lastName' | 'firstName' | 'address1' | 'city' | 'state' | 'zip';
type Reported = Pick<
  Enrollment,
  'reference' | 'enrollmentDate' | 'arrivalDate' | 'enrollmentType' | 'center'
>;

/** One enrollment, with the student as that enrollment knows them. */
export type GivenEnrollment = Given<CorpsStudent, Needed, 'searchKey' | 'ssn'> &
  Given<Reported & { ssn: string; cancelled: boolean }, 'reference' | 'enrollmentDate' | 'center' | 'ssn'>;

type EnrollmentRow = Omit<Enrollment, 'id' | 'inError' | 'endDate' | 'ending' | 'separationReference'>;

const CORPS_STUDENT = recordType('corpsStudents', {
  key: ['studentId'],
  name: ({ studentId }) => studentRecord(studentId, 'student'),
  columns: { ssn: 'secret', searchKey: 'derived' },
});

const ENROLLMENT = recordType('corpsEnrollments', {
  key: ['reference'],
  name: ({ studentId }) => studentRecord(studentId, 'enrollment'),
  label: ({ reference }) => reference,
  columns: {},
});

const PERSON_DEFAULTS: Omit<CorpsStudent, Needed | 'ssn' | 'searchKey' | `latin${string}`> = {
  maritalStatus: 'SINGLE',
  payMethod: 'CASH',
  ...blanks('middleName', 'address2', 'birthDate', 'gender', 'race', 'homePhone', 'cellPhone'),
  ...blanks('diploma', 'hsdStatus', 'hsdDate', 'hsdState', 'vocationStatus'),
};

function personRow(given: GivenEnrollment, stored: CorpsStudent | undefined): CorpsStudent {
  const { studentId, ssn, lastName, firstName, address1, city, state, zip } = given;
  const needed = { studentId, ssn, lastName, firstName, address1, city, state, zip };
  const others = merged(PERSON_DEFAULTS, stored, given);
  return {
    ...needed,
    searchKey: searchKey(corpsName(given)),
    ...others,
    latinLastName: latinSpelling('lastName', 'latinLastName', given, stored),
    latinFirstName: latinSpelling('firstName', 'latinFirstName', given, stored),
    latinMiddleName: latinSpelling('middleName', 'latinMiddleName', { ...given, ...others }, stored),
  };
}

function enrollmentRow(given: GivenEnrollment, stored: Enrollment | undefined): EnrollmentRow {
  const { reference, studentId, enrollmentDate, center } = given;
  requireSameStudent(stored, studentId);
  const defaults: Pick<Reported, 'arrivalDate' | 'enrollmentType'> = {
    arrivalDate: null,
    enrollmentType: 'NEW',
  };
  const { arrivalDate, enrollmentType } = merged(defaults, stored, given);
  if (arrivalDate && arrivalDate < enrollmentDate)
    refuse('The arrival comes before the enrollment', 'arrivalDate');
  return {
    reference,
    studentId,
    enrollmentDate,
    arrivalDate,
    enrollmentType,
    center,
    cancelled: givenFlag(given.cancelled, stored?.cancelled),
    currentCenter: stored?.center === center ? stored.currentCenter : center,
    startDate: arrivalDate ?? enrollmentDate,
  };
}

/** Ranks a student's enrollments: the latest one that is not cancelled ranks highest. */
const rankOf = ({ cancelled, startDate }: { cancelled: number; startDate: Day }): string =>
  `${1 - cancelled} ${startDate}`;

/** The references that a transaction has added, since a file's rows for one student may come in different batches. */
const addedBy = new WeakMap<Change, Set<string>>();

async function store(change: Change, rows: readonly GivenEnrollment[]): Promise<Outcome[]> {
  const { db } = change;
  const [ids, references] = [studentIdsOf(rows), rows.map((row) => row.reference)];
  await requireCenters(change, rows, 'center');
  const people = byStudent(
    await db.selectFrom('corpsStudents').selectAll().where('studentId', 'in', ids).execute(),
  );
  const onFile = await db
    .selectFrom('corpsEnrollments')
    .selectAll()
    .where((eb) => eb.or([eb('studentId', 'in', ids), eb('reference', 'in', references)]))
    .execute();
  const stored = new Map(onFile.map((each) => [each.reference, each]));

  // An enrollment in error stays erased, whatever the center goes on sending.
  const toSave = rows
    .filter(({ reference }) => !stored.get(reference)?.inError)
    .map((given) => ({ given, stored: stored.get(given.reference) }))
    .map((each) => ({ ...each, row: enrollmentRow(each.given, each.stored) }));
  const after = new Map<string, EnrollmentRow>(stored);
  for (const { row } of toSave) after.set(row.reference, row);
  const latest = new Set(
    [...byStudent([...after.values()]).values()].map(
      (own) => own.reduce((best, each) => (rankOf(each) > rankOf(best) ? each : best)).reference,
    ),
  );
  const persons = toSave
    .filter(({ row }) => latest.has(row.reference))
    .map(({ given, row }) => ({ given, cancelled: row.cancelled, stored: people.get(given.studentId)?.[0] }))
    .filter(({ cancelled, stored: person }) => !(cancelled && person?.ssn === null))
    .map(({ given, stored: person }) => ({ given, stored: person, row: personRow(given, person) }));

  const personOutcomes = await saveRecords(change, CORPS_STUDENT, persons);
  const enrollmentOutcomes = await saveRecords(change, ENROLLMENT, toSave);
  const moved = toSave.filter((_, index) => enrollmentOutcomes[index] !== 'unchanged');
  const added = addedBy.get(change) ?? new Set();
  addedBy.set(change, added);
  for (const reference of references) if (!stored.has(reference)) added.add(reference);
  await recalculateEndDates(change, studentIdsOf(moved.map(({ row }) => row)), added);

  const changedPersons = persons.filter((_, index) => personOutcomes[index] !== 'unchanged');
  await noteMoves(change, changedPersons);
  await noteW2Changes(change, studentIdsOf(changedPersons.flatMap(({ stored: person }) => person ?? [])));
  const changed = new Set([...moved, ...changedPersons].map(({ given }) => given));
  return rows.map((given) =>
    !stored.has(given.reference) ? 'added' : changed.has(given) ? 'changed' : 'unchanged',
  );
}

/** A student's own fields come from the row of their latest enrollment. */
export async function storeEnrollments(change: Change, rows: readonly GivenEnrollment[]): Promise<Outcome[]> {
  requireRole(change.actor, SUBMITTERS);
  return allOrNothing(change.db, () => store(change, rows));
}

/** For the export: with whole SSNs, and without enrollments made in error. */
export async function* enrollmentsOnFile({ db, actor }: Context): AsyncGenerator<GivenEnrollment> {
  requireRole(actor, SUPERUSERS);
  const rows = db
    .selectFrom('corpsEnrollments')
    .innerJoin('corpsStudents', 'corpsStudents.studentId', 'corpsEnrollments.studentId')
    .selectAll()
    .where('inError', '=', 0)
    .orderBy('corpsEnrollments.studentId')
    .orderBy('startDate')
    .orderBy('corpsEnrollments.id')
    .stream();
  for await (const row of rows)
    if (row.ssn !== null) yield { ...row, ssn: row.ssn, cancelled: row.cancelled === 1 };
}

// Warnings about records that break no rule of an import, but would pay someone wrongly if nobody looked.

/** Until the separation comes, the earlier enrollment earns nothing and the student gets no final pay. */
export async function missingSeparations({ db }: Context): Promise<string | undefined> {
  const waiting = await db
    .selectFrom('corpsEnrollments')
    .select(['reference', 'studentId'])
    .where('ending', '=', sql.lit('unreported' as const))
    .orderBy('studentId')
    .execute();
  const [first] = waiting;
  return (
    first &&
    `Import separations: pay waits for that of ${first.reference} (student ${first.studentId})${andMore(waiting.length - 1)}`
  );
}

/** One person under two ids would be paid twice, and get two W-2s. */
export async function sharedSsns({ db }: Context): Promise<string | undefined> {
  const shared = await db
    .selectFrom('corpsStudents')
    .select(({ fn }) => ['ssn' as const, fn.min('studentId').as('one'), fn.max('studentId').as('other')])
    .where('ssn', 'is not', null)
    .where(({ exists, selectFrom }) =>
      exists(
        selectFrom('corpsEnrollments')
          .select('id')
          .whereRef('corpsEnrollments.studentId', '=', 'corpsStudents.studentId')
          .where('cancelled', '=', 0),
      ),
    )
    .groupBy('ssn')
    .having(({ fn }) => fn.countAll(), '>', 1)
    .execute();
  const [first] = shared.sort((one, other) => Number(one.ssn) - Number(other.ssn));
  return (
    first &&
    `Students ${first.one} and ${first.other} share an SSN${shared.length > 1 ? `, as do ${shared.length - 1} more sets` : ''}. If they are one person, cancel one enrollment`
  );
}
