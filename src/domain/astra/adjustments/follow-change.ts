// Runs before every change commits, whether a screen, an import or a job made it. The change's audit entries say whose
// pay it may affect.
import type { SelectQueryBuilder } from 'kysely';
import { findRows } from '#db/rows';
import { inBatches } from '#db/statements';
import type { Tables } from '#db/tables';
import { groupBy } from '#values/groups';
import { minus, points } from '#values/hundredths';
import { type Period, type Term, termOfPeriod } from '#values/term';
import type { NewEntry } from '../../audit/chain.ts';
import type { Change } from '../../site/context.ts';
import { classLabel } from '../assignments/assignment.ts';
import { refitDays } from '../assignments/days.ts';
import { DESCRIPTIONS, CODES } from '../bank/ledger.ts';
import { EARNING_COLUMNS, type EarningWork } from '../distribution/earning.ts';
import { setEarnedPoints } from '../distribution/set-earned-points.ts';
import { proposeAdjustments } from './propose.ts';

type Entry = Pick<NewEntry, 'action' | 'record' | 'detail'>;

/** For each kind of record, whether an entry can bear on what has been paid. A new assignment has been paid nothing. */
const BEARS_ON_PAY = {
  RPA: () => true,
  assignment: ({ action }) => action !== 'add',
  class: ({ action, detail }) => action === 'change' && /startDate|endDate|cancelled/.test(detail),
  'pay period': ({ action, detail }) =>
    action === 'add' || (action === 'change' && /beginDate|endDate/.test(detail)),
  roster: ({ action, detail }) =>
    ['revoke', 'pass over'].includes(action) || (action === 'sign' && detail.startsWith('level1')),
  bank: ({ detail }) => detail.startsWith(DESCRIPTIONS[CODES.banked]),
} satisfies Record<string, (entry: Entry) => boolean>;

/** The keys of the records of one kind that these entries changed: `7` for `assignment 7`. */
function touched(entries: readonly Entry[], kind: keyof typeof BEARS_ON_PAY): string[] {
  const start = `${kind} `;
  const own = entries.filter((entry) => entry.record.startsWith(start) && BEARS_ON_PAY[kind](entry));
  return [...new Set(own.map(({ record }) => record.slice(start.length)))];
}

const word = (name: string, index: number): string => name.split(' ')[index] ?? '';

/** Those who teach a class that has changed, or work in a term whose periods have. */
async function followDates(change: Change, entries: readonly Entry[]): Promise<string[]> {
  const { db } = change;
  const columns = ['employeeId', 'classId', 'wholePoints'] as const;
  const terms = [...new Set(touched(entries, 'pay period').map((period) => termOfPeriod(period as Period)))];
  const work =
    terms.length > 0
      ? await db.selectFrom('assignments').select(columns).where('term', 'in', terms).execute()
      : [];
  for (const labels of inBatches(touched(entries, 'class'))) {
    const taught = await db
      .selectFrom('classes')
      .innerJoin('assignments', 'assignments.classId', 'classes.id')
      .select([...columns, 'classes.term', 'campus', 'reference'])
      .where('classes.term', 'in', [...new Set(labels.map((label) => word(label, 0) as Term))])
      .where(
        'reference',
        'in',
        labels.map((label) => word(label, 2)),
      )
      .execute();
    work.push(...taught.filter((each) => labels.includes(classLabel(each))));
  }
  const dated = new Set(
    work.flatMap(({ classId, wholePoints }) => (wholePoints === null ? [] : (classId ?? []))),
  );
  for (const id of inBatches([...dated].sort((first, second) => first - second)))
    for (const section of await findRows(db, 'classes', { id }, 'id')) await refitDays(change, section);
  return work.map(({ employeeId }) => employeeId);
}

async function followFacts(change: Change, entries: readonly Entry[]): Promise<void> {
  const employeeIds = [
    ...touched(entries, 'RPA').map((name) => word(name, 0)),
    ...(await followDates(change, entries)),
  ];
  for (const id of inBatches(touched(entries, 'assignment').map(Number)))
    employeeIds.push(
      ...(await findRows(change.db, 'assignments', { id })).map(({ employeeId }) => employeeId),
    );
  await proposeAdjustments(change, employeeIds, [change.actor.userId]);
}

/** Portions that have points which were not earned, but which a roster may pay all the same. */
function doubtfulWork({ db }: Change): SelectQueryBuilder<Tables, 'assignments' | 'portions', Doubtful> {
  return db
    .selectFrom('assignments')
    .innerJoin('portions', 'portions.assignmentId', 'assignments.id')
    .leftJoin('classes', 'classes.id', 'assignments.classId')
    .select([
      ...EARNING_COLUMNS,
      'portions.id',
      'assignmentId',
      'classes.term as classTerm',
      'campus',
      'reference',
    ])
    .where((where) =>
      where.or([
        where('discontinuedOn', 'is not', null),
        where('status', '=', 'cancelled'),
        where('unearned', '>', points(0)),
      ]),
    )
    .orderBy('portions.id');
}

interface Doubtful extends EarningWork {
  readonly id: number;
  readonly assignmentId: number;
  readonly classTerm: Term | null;
  readonly campus: string | null;
  readonly reference: string | null;
}

/** The users who deleted the assignment or cancelled its class before its last points were signed for. */
async function whoStopped({ db }: Change, work: Doubtful): Promise<string[]> {
  const entries = await db
    .selectFrom('auditTrail')
    .select(['userId', 'action', 'detail'])
    .where('record', 'in', [
      `assignment ${work.assignmentId}`,
      `class ${work.classTerm} ${work.campus} ${work.reference}`,
    ])
    .orderBy('id')
    .execute();
  return entries
    .filter(({ action, detail }) => action === 'discontinue' || detail.includes('-> cancelled'))
    .map(({ userId }) => userId);
}

/**
 * Signing and banking use today's rates, so they make a difference only where work was not earned. Taking a signature
 * back can undo any difference.
 */
async function followPayments(change: Change, entries: readonly Entry[]): Promise<void> {
  const bankers = touched(entries, 'bank');
  const rosters = touched(entries, 'roster');
  const doubtful =
    bankers.length > 0 ? await doubtfulWork(change).where('employeeId', 'in', bankers).execute() : [];
  for (const [period, names] of groupBy(rosters, (name) => word(name, 0) as Period)) {
    const onRosters = change.db
      .selectFrom('shares')
      .select('portionId')
      .where('period', '=', period)
      .where(
        'rosterQual',
        'in',
        names.map((name) => word(name, 1)),
      );
    doubtful.push(...(await doubtfulWork(change).where('portions.id', 'in', onRosters).execute()));
  }
  for (const work of doubtful) {
    if (work.unearned > 0)
      await setEarnedPoints(
        change,
        { ...work, points: minus(work.portionPoints, work.unearned) },
        'No longer signed for',
      );
    await proposeAdjustments(change, [work.employeeId], await whoStopped(change, work));
  }

  const qual = touched(
    entries.filter(({ action }) => action !== 'sign'),
    'roster',
  ).map((name) => word(name, 1));
  const adjusted = qual.length > 0 ? await findRows(change.db, 'adjustments', { qual }) : [];
  await proposeAdjustments(
    change,
    adjusted.map(({ employeeId }) => employeeId),
    [],
  );
}

/** Proposes the back pay and overpayments that follow from a change, before it commits. Most changes need no query. */
export async function followChange(change: Change, entries: readonly Entry[]): Promise<void> {
  await followFacts(change, entries);
  await followPayments(change, entries);
}
