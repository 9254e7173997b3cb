// Whom and what an entry concerns, in the ids that people know. Many records are named by a number of the database's own,
// and an entry can never be rewritten, so the ids are looked up when the trail is read.
import type { Selectable } from 'kysely';
import { inBatches } from '#db/statements';
import type { Db } from '#db/store';
import type { SiteTables } from '#db/tables/site';
import { groupBy } from '#values/groups';
import type { Term } from '#values/term';
import { classLabel } from '../astra/assignments/assignment.ts';
import { checkNumberText } from '../saas/checks/types.ts';

export type StoredEntry = Omit<Selectable<SiteTables['auditTrail']>, 'hash'>;

/** An entry, and what follows the kind in the name of its record: `7` in `assignment 7`. */
type Keyed = StoredEntry & { readonly key: string };

/** Gives a subject for each entry, in their order. */
type Lookup = (db: Db, entries: readonly Keyed[]) => Promise<(string | undefined)[]>;

const words = (...parts: (string | null | undefined)[]): string => parts.filter(Boolean).join(' ');
const student = (studentId: string | null): string | null => studentId && `student ${studentId}`;
const distinct = <T>(values: readonly T[]): T[] => [...new Set(values)];

/** For a record whose key is never used again. `load` gives pairs of key and subject. */
const byKey =
  (load: (db: Db, keys: string[]) => Promise<(readonly [string, string])[]>): Lookup =>
  async (db, entries) => {
    const subjects = new Map(await load(db, distinct(entries.map(({ key }) => key))));
    return entries.map(({ key }) => subjects.get(key));
  };

/** The detail of the entry that added each record. A deleted record's number is used again, so the order counts. */
async function asAdded(db: Db, entries: readonly Keyed[]): Promise<(string | undefined)[]> {
  const rows = await db
    .selectFrom('auditTrail')
    .select(['id', 'record', 'action', 'detail'])
    .where('record', 'in', distinct(entries.map(({ record }) => record)))
    .where('action', 'in', ['add', 'delete'])
    .execute();
  const lives = groupBy(
    rows.sort((first, second) => first.id - second.id),
    ({ record }) => record,
  );
  return entries.map(({ id, record }) => {
    const last = lives
      .get(record)
      ?.findLast((each) => (each.action === 'add' ? each.id <= id : each.id < id));
    return last?.action === 'add' ? last.detail : undefined;
  });
}

async function coursesAndQuals(db: Db, labels: readonly string[]): Promise<[string, string][]> {
  if (labels.length === 0) return [];
  const part = (index: number): string[] => distinct(labels.map((label) => label.split(' ')[index] ?? ''));
  const classes = await db
    .selectFrom('classes')
    .select(['term', 'campus', 'reference', 'course', 'qual'])
    .where('term', 'in', part(0) as Term[])
    .where('reference', 'in', part(2))
    .execute();
  return classes.map((each) => [classLabel(each), `${each.course} in ${each.qual}`]);
}

const assignments: Lookup = async (db, entries) => {
  const added = (await asAdded(db, entries)).map((detail) => detail?.replace(/, [^,]* points.*$/, ''));
  const labels = added.map((work) => work?.split(' class ')[1]);
  const classes = new Map(await coursesAndQuals(db, distinct(labels.flatMap((label) => label ?? []))));
  // A pay-out of banked points is an assignment too, whose first entry is the bank's.
  const payOuts = await db
    .selectFrom('assignments')
    .select(['id', 'employeeId', 'term', 'qual', 'enteredOn'])
    .where('id', 'in', [0, ...entries.flatMap(({ key }, index) => (added[index] ? [] : Number(key) || []))])
    .where('taskType', '=', 'B')
    .execute();
  return entries.map(({ key, day }, index) => {
    if (added[index]) return words(added[index], classes.get(labels[index] ?? ''));
    const payOut = payOuts.find(({ id, enteredOn }) => String(id) === key && enteredOn <= day);
    return payOut && `${payOut.employeeId} pay-out ${payOut.term} in ${payOut.qual}`;
  });
};

/** The key of `check batch 7` is no check number, so it becomes 0, which matches nothing. */
const numbers = (keys: readonly string[]): number[] => keys.map((key) => Number(key) || 0);

/** How to find the subject of each kind of record. The kind is the start of the record's name. */
const LOOKUPS: Readonly<Record<string, Lookup>> = {
  assignment: assignments,
  class: byKey(coursesAndQuals),
  'spool file': asAdded,
  check: byKey(async (db, keys) => {
    const checks = await db
      .selectFrom('checks')
      .select(['number', 'studentId', 'payee'])
      .where('number', 'in', numbers(keys))
      .execute();
    return checks.map((each) => [checkNumberText(each.number), words(student(each.studentId), each.payee)]);
  }),
  'manual check request': byKey(async (db, keys) => {
    const requests = await db
      .selectFrom('checkRequests')
      .select(['id', 'studentId', 'printedNumber'])
      .where('id', 'in', numbers(keys))
      .execute();
    return requests.map(({ id, studentId, printedNumber }) => [
      String(id),
      words(printedNumber === null ? null : `check ${checkNumberText(printedNumber)}`, student(studentId)),
    ]);
  }),
  exception: byKey(async (db, keys) => {
    const exceptions = await db
      .selectFrom('bankExceptions')
      .leftJoin('checks', 'checks.number', 'bankExceptions.number')
      .select(['bankExceptions.id', 'checkNumber', 'studentId'])
      .where('bankExceptions.id', 'in', numbers(keys))
      .execute();
    return exceptions.map((each) => [
      String(each.id),
      words('check', each.checkNumber, student(each.studentId)),
    ]);
  }),
  loan: byKey(async (db, keys) => {
    const loans = await db
      .selectFrom('loans')
      .select(['uniqueId', 'studentId'])
      .where('uniqueId', 'in', keys)
      .execute();
    return loans.map((loan) => [loan.uniqueId, `student ${loan.studentId}`]);
  }),
  ISIR: byKey(async (db, keys) => {
    const isirs = await db
      .selectFrom('isirs')
      .select(['transactionUuid', 'studentId', 'lastName', 'firstName'])
      .where('transactionUuid', 'in', keys)
      .execute();
    return isirs.map((each) => [
      each.transactionUuid,
      words(student(each.studentId), each.firstName, each.lastName),
    ]);
  }),
  'work-study position': byKey(async (db, keys) => {
    const positions = await db
      .selectFrom('workStudyPositions')
      .select(['year', 'studentId', 'position', 'department', 'jobCode'])
      .where('studentId', 'in', distinct(keys.map((key) => key.split(' ')[1] ?? '')))
      .execute();
    return positions.map((each) => [
      `${each.year} ${each.studentId} ${each.position}`,
      `department ${each.department} job ${each.jobCode}`,
    ]);
  }),
};

/** The records that begin with one of these words and a space may have a subject. */
export const KINDS_WITH_SUBJECTS = Object.keys(LOOKUPS);

/** By the id of the entry. */
export async function subjectsOf(db: Db, entries: readonly StoredEntry[]): Promise<Map<number, string>> {
  const subjects = new Map<number, string>();
  for (const [kind, lookUp] of Object.entries(LOOKUPS)) {
    const ofKind = entries
      .filter(({ record }) => record.startsWith(`${kind} `))
      .map((entry) => ({ ...entry, key: entry.record.slice(kind.length + 1) }));
    for (const batch of inBatches(ofKind)) {
      const found = await lookUp(db, batch);
      batch.forEach(({ id }, index) => subjects.set(id, found[index] ?? ''));
    }
  }
  return subjects;
}

/**
 * Some entries are about many checks at once: a batch, a spoiled range, a night's expiries or a bank file.
 * Gives a test of whether such an entry includes the check with this number, or a check of this student.
 */
export async function bulkEntryMatcher(db: Db, id: string): Promise<(entry: StoredEntry) => boolean> {
  if (!/^\d{1,9}$/.test(id)) return () => false;
  const checks = db
    .selectFrom('checks')
    .where(({ or, eb }) => or([eb('checks.number', '=', Number(id)), eb('studentId', '=', id)]));
  const events = await checks
    .leftJoin('checkEvents', 'checkEvents.number', 'checks.number')
    .select(['checks.number', 'batchId', 'move', 'epochMilliseconds'])
    .execute();
  const files = await checks
    .innerJoin('bankItems', 'bankItems.number', 'checks.number')
    .innerJoin('bankFiles', 'bankFiles.id', 'fileId')
    .select(['bankFiles.name', 'bankFiles.day'])
    .execute();
  return ({ action, record, day, epochMilliseconds }) => {
    const [, first, last] = /^checks (\d+)-(\d+)$/.exec(record) ?? [];
    return (
      files.some((file) => record === `bank file ${file.name}` && day === file.day) ||
      events.some(
        (event) =>
          record === `check batch ${event.batchId}` ||
          (event.number >= Number(first) && event.number <= Number(last)) ||
          (action === 'expire' && event.move === 'expire' && event.epochMilliseconds === epochMilliseconds),
      )
    );
  };
}

/** How the records of those entries begin. */
export const KINDS_OF_MANY_CHECKS = ['check batch', 'checks', 'bank file'];
