// What every type of payroll is figured from, and what it gives back.
import { type Expression, sql, type SqlBool } from 'kysely';
import type { Db } from '#db/store';
import type { PaymentRow } from '#db/tables/saas-pay';
import type { MaritalStatus } from '#db/tables/saas-records';
import { type Day, yearOf } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, cents, plus } from '#values/hundredths';
import { TRANSITION_CODES } from '../codes.ts';
import { IS_OPEN, type PostedItem, postedItems } from '../items/outstanding.ts';
import type { Basis, RateFinder } from '../pay/basis.ts';
import type { Enrollment, PayHistory } from '../pay/history.ts';
import type { Pay, TaxTables, Withholding } from '../pay/net.ts';
import { byStudent, loadRecords } from '../records/corps-students.ts';
import { loadWithholding } from '../records/withholding.ts';
import type { Run } from '../runs/runs.ts';
import { ALL_DAYS, paidByManualChecks } from '../wages/paid.ts';

/** What a run is figured from. `db` is one unchanging view. */
export interface RunInputs {
  readonly db: Db;
  readonly run: Run;
  /** The last finalized run of the same type. */
  readonly last: Run | undefined;
  readonly basis: Basis;
  readonly rateOn: RateFinder;
  readonly taxTables: TaxTables;
}

type Identity = Pick<PaymentRow, 'studentId' | 'enrollmentId' | 'center' | 'method' | 'maritalStatus'>;

export interface StagedPayment extends Identity, Pick<PaymentRow, 'yearWages' | 'paidDays' | 'allotmentId'> {
  readonly pay: Pay;
  /** The student's first pay. */
  readonly first: boolean;
  readonly separationType: string | null;
}

/** A student's row in the last run of the type, which holds their running totals. */
export type LastPayment = Pick<
  PaymentRow,
  'studentId' | 'enrollmentId' | 'center' | 'net' | 'yearWages' | 'paidDays'
>;

/** One type of payroll. */
export interface Payroll {
  /** The ids of everyone whom it may pay, in order. */
  population(): Promise<string[]>;
  /** Takes consecutive ids of the population. A student who has nothing coming gets no payment. */
  figure(
    studentIds: readonly string[],
    lastPayments: ReadonlyMap<string, readonly LastPayment[]>,
  ): Promise<StagedPayment[]>;
}

/** An approved correction does not wait for its date. */
export const isDue = (item: Pick<PostedItem, 'date' | 'source'>, { periodEnd }: Run): boolean =>
  item.date <= periodEnd || item.source === 'correction';

export const wagesBefore = (history: Pick<PayHistory, 'wagesByYear'>, run: Run): Cents =>
  history.wagesByYear.get(run.taxYear) ?? cents(0);

/** For a payment by check that carries no running totals. */
export function checkPayment(
  { id, studentId, currentCenter }: Pick<Enrollment, 'id' | 'studentId' | 'currentCenter'>,
  maritalStatus: PaymentRow['maritalStatus'],
  pay: Pay,
  yearWagesBefore: Cents,
): StagedPayment {
  return {
    studentId,
    enrollmentId: id,
    center: currentCenter,
    method: pay.net > 0 ? 'check' : 'statement',
    maritalStatus,
    yearWages: plus(yearWagesBefore, pay.wages),
    paidDays: null,
    allotmentId: null,
    pay,
    first: false,
    separationType: null,
  };
}

/** Everything about a batch of students, for those who are figured from the start. */
export async function loadHistories(
  db: Db,
  ids: readonly string[],
): Promise<(studentId: string) => PayHistory> {
  const recordsOf = await loadRecords(db, ids);
  // Through `finalPayments`, SQLite would look for each student in every run that there has been.
  const payments = db
    .selectFrom('payments')
    .crossJoin('payRuns')
    .select('studentId')
    .whereRef('payRuns.id', '=', 'runId')
    .where('status', '=', 'finalized')
    .where('studentId', 'in', ids);
  const allowances = byStudent(
    await payments
      .innerJoin('payLines', 'paymentId', 'payments.id')
      .select(['payLines.enrollmentId', 'code', 'fromDay', 'throughDay'])
      .select(({ fn }) => [fn.sum<Cents>('amount').as('amount'), fn.sum<number | null>('days').as('days')])
      .where('code', 'in', ['LA', ...TRANSITION_CODES])
      .groupBy(['studentId', 'payLines.enrollmentId', 'code', 'fromDay', 'throughDay'])
      .orderBy('fromDay')
      .orderBy('payLines.enrollmentId')
      .orderBy('code')
      .orderBy('throughDay')
      .execute(),
  );
  const totals = byStudent(
    await payments
      .select(['taxYear', 'type', 'enrollmentId'])
      .select(({ fn }) => [
        fn.sum<Cents>('wages').as('wages'),
        fn.countAll<number>().as('rows'),
        fn.count<number>('reversesId').as('backouts'),
      ])
      .groupBy(['studentId', 'taxYear', 'type', 'enrollmentId'])
      .execute(),
  );

  const manual = groupBy(await paidByManualChecks(db, ALL_DAYS, 'studentId', ids), ({ key }) => key);

  return (id) => {
    const records = recordsOf(id);
    const { opening } = records;
    const wagesByYear = new Map(opening ? [[opening.taxYear, opening.ytdWages]] : []);
    for (const { day, wages } of manual.get(id) ?? [])
      wagesByYear.set(yearOf(day), plus(wagesByYear.get(yearOf(day)) ?? cents(0), wages));
    const terminated = new Set<number>();
    for (const { taxYear, type, enrollmentId, wages, rows, backouts } of totals.get(id) ?? []) {
      if (type !== 'allotment') wagesByYear.set(taxYear, plus(wagesByYear.get(taxYear) ?? cents(0), wages));
      if (type === 'termination' && rows > 2 * backouts) terminated.add(enrollmentId);
    }
    const paid = (allowances.get(id) ?? []).map((each) => ({
      ...each,
      enrollmentId: each.enrollmentId ?? 0,
      days: each.days ?? 0,
    }));
    const paidPeriods = paid.flatMap(({ fromDay, throughDay, ...each }) =>
      fromDay && throughDay ? [{ ...each, fromDay, throughDay }] : [],
    );
    const paidTransition = paid.filter((each) => each.code !== 'LA');
    return { ...records, paidPeriods, paidTransition, wagesByYear, terminated };
  };
}

/** A condition that takes in all of these students, and any between them. It costs far less than a list of 500. */
export function inSpanOf(ids: readonly string[]): Expression<SqlBool> {
  const sorted = ids.toSorted();
  return sql<SqlBool>`"studentId" between ${sorted[0] ?? ''} and ${sorted.at(-1) ?? ''}`;
}

export async function loadOpenItems(db: Db, ids: readonly string[]): Promise<Map<string, PostedItem[]>> {
  const [first = '', last = ''] = [ids[0], ids.at(-1)];
  return byStudent(
    await postedItems(db)
      .where(IS_OPEN)
      .where('studentId', '>=', first)
      .where('studentId', '<=', last)
      .orderBy('studentId')
      .orderBy('payItems.id')
      .execute(),
  );
}

export async function loadMaritalStatuses(
  db: Db,
  ids: readonly string[],
): Promise<(studentId: string) => MaritalStatus> {
  const rows = await db
    .selectFrom('corpsStudents')
    .select(['studentId', 'maritalStatus'])
    .where('studentId', 'in', ids)
    .execute();
  const statuses = new Map(rows.map((row) => [row.studentId, row.maritalStatus]));
  return (id) => statuses.get(id) ?? 'SINGLE';
}

export async function loadWithholdingOn(
  db: Db,
  ids: readonly string[],
  payDate: Day,
): Promise<(studentId: string) => Withholding> {
  const maritalStatusOf = await loadMaritalStatuses(db, ids);
  const withholdingOf = await loadWithholding(db, ids, payDate);
  return (id) => withholdingOf(id, maritalStatusOf(id));
}

/** Tells whose past has changed since the last run of the type. Without one, everyone's has. */
export async function loadPastChanges(
  db: Db,
  last: Run | undefined,
): Promise<(studentId: string) => boolean> {
  if (!last) return () => true;
  const rows = await db
    .selectFrom('pastChanges')
    .select('studentId')
    .where('id', '>', last.changesThrough)
    .execute();
  const changed = new Set(rows.map((row) => row.studentId));
  return changed.has(null) ? () => true : (id) => changed.has(id);
}
