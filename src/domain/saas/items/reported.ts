// Stores the advances, bonuses and uncollected pay that centers report, a batch at a time.
import type { Selectable } from 'kysely';
import type { SaasPayTables } from '#db/tables/saas-pay';
import type { Day } from '#values/day';
import { type Cents, cents, formatMoney, signedMoneyType } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { givenFlag, recordType, type RowToSave, saveRecords } from '../../records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { payCode } from '../codes.ts';
import { liveEnrollments, type StudentRecords } from '../pay/history.ts';
import {
  byStudent,
  loadEnrollmentRecords,
  requireCenters,
  requireStudents,
  studentIdsOf,
  type StudentTransfer,
  transfersOf,
} from '../records/corps-students.ts';
import { SUBMITTERS, VIEWERS } from '../roles.ts';
import { lastFinalized } from '../runs/runs.ts';
import { studentRecord } from '../types.ts';

export type PayItem = Selectable<SaasPayTables['payItems']>;
export type Source = 'advance' | 'bonus' | 'uncollected' | 'opening';

interface ReportedItem {
  readonly reference: string;
  readonly studentId: string;
  readonly code: string;
  readonly date: Day;
  readonly amount: Cents;
  readonly cancelled?: boolean | null | undefined;
}

/** Gives the center that an item is settled with. It may also refuse the item. */
type CenterFinder<Item> = (item: Item, stored: PayItem | undefined) => string | null;

const PAY_ITEM = recordType('payItems', {
  key: ['id'],
  name: ({ studentId, source }) => studentRecord(studentId, source),
  label: (row, stored) => `${stored?.reference ?? row.reference} ${row.code} ${formatMoney(row.amount)}`,
  columns: { amount: signedMoneyType, reportedAmount: 'unaudited', open: 'derived' },
});

/** A correction has set the right total. If the center changed the advance now, that total would be wrong again. */
async function refuseIfCorrected({ db }: Change, { id, studentId, code }: PayItem): Promise<void> {
  const correction = await db
    .selectFrom('payItems')
    .innerJoin('corrections', 'corrections.id', 'correctionId')
    .select('ticket')
    .where('payItems.studentId', '=', studentId)
    .where('code', '=', code)
    .where('payItems.id', '>', id)
    .executeTakeFirst();
  if (correction)
    refuse(`This ${code} was corrected under ticket ${correction.ticket}. Change it on SA.UT.DC`, 'amount');
}

/**
 * Stores a batch of what a file reports. Runs pay an item's amount less what they have posted of it, so a change
 * posts only the difference. An item that passes to another student, code or center is set to zero and added anew.
 */
export async function storeItems<Item extends ReportedItem>(
  change: Change,
  source: Source,
  items: readonly Item[],
  centerOf: CenterFinder<Item>,
): Promise<Outcome[]> {
  requireRole(change.actor, SUBMITTERS);
  const { db } = change;
  const references = items.map((item) => item.reference);
  const onFile = await db
    .selectFrom('payItems')
    .selectAll()
    .where('source', '=', source)
    .where('reference', 'in', references)
    .execute();
  const byReference = new Map(onFile.map((item) => [item.reference, item]));
  const erased = await db
    .selectFrom('corpsStudents')
    .select(['studentId', 'ssn'])
    .where('studentId', 'in', studentIdsOf(items))
    .execute();
  const erasedIds = new Set(erased.filter(({ ssn }) => ssn === null).map((row) => row.studentId));

  const plans = items.map((item) => {
    const { reference, studentId, code, date, amount } = item;
    const stored = byReference.get(reference);
    const cancelled = givenFlag(item.cancelled, stored?.cancelled);
    const center = centerOf(item, stored?.studentId === studentId ? stored : undefined);
    const same = stored?.studentId === studentId && stored.code === code && stored.center === center;
    const unchanged =
      same && stored.date === date && stored.reportedAmount === amount && stored.cancelled === cancelled;
    const treatment = erasedIds.has(studentId)
      ? 'void'
      : source === 'opening' && code !== 'PDUE'
        ? 'debt'
        : (payCode(code).treatment ?? 'debt');
    const fixed = same
      ? stored
      : { studentId, source, reference, code, treatment, center, recordedDate: change.now.day };
    // Runs pay nothing of uncollected pay until a center is known to hold the cash.
    const isHeld = source === 'uncollected' && center === null;
    const payable = cancelled || isHeld ? cents(0) : amount;
    const row = { ...fixed, date, amount: payable, reportedAmount: amount, cancelled, open: 1 as const };
    return { stored, same, unchanged, row };
  });
  const changes = plans.filter((plan) => !plan.unchanged);
  for (const { stored } of changes) if (stored?.source === 'advance') await refuseIfCorrected(change, stored);

  const rows = changes.flatMap(({ stored, same, row }): RowToSave<'payItems'>[] => {
    if (!stored || same) return [{ stored, row }];
    return [
      { stored, row: { ...stored, reference: null, amount: cents(0), open: 1 } },
      { stored: undefined, row },
    ];
  });
  await saveRecords(change, PAY_ITEM, rows);
  return plans.map(({ stored, unchanged }) => (!stored ? 'added' : unchanged ? 'unchanged' : 'changed'));
}

/** As they were reported. */
export async function itemsOnFile(
  { db, actor }: Context,
  source: Source,
): Promise<(ReportedItem & Pick<PayItem, 'center'>)[]> {
  requireRole(actor, VIEWERS);
  const items = await db
    .selectFrom('payItems')
    .selectAll()
    .where('source', '=', source)
    .orderBy('studentId')
    .orderBy('date')
    .orderBy('id')
    .execute();
  return items.flatMap(({ reference, reportedAmount, cancelled, ...item }) =>
    reference === null ? [] : [{ ...item, reference, amount: reportedAmount, cancelled: cancelled === 1 }],
  );
}

/** Leaves out students whose only enrollments were made in error, as the export of enrollments does. */
export async function itemsToExport(context: Context, source: Source): ReturnType<typeof itemsOnFile> {
  const inError = await context.db
    .selectFrom('corpsEnrollments')
    .select('studentId')
    .groupBy('studentId')
    .having(({ fn }) => fn.min('inError'), '=', 1)
    .execute();
  const left = new Set(inError.map(({ studentId }) => studentId));
  return (await itemsOnFile(context, source)).filter(({ studentId }) => !left.has(studentId));
}

/** The sending center answers for a student through the day of a transfer. */
function centerOn(
  day: Day,
  records: Pick<StudentRecords, 'enrollments'>,
  transfers: readonly StudentTransfer[],
): string | null {
  const live = liveEnrollments(records);
  const enrollment =
    live.findLast((each) => each.enrollmentDate <= day) ?? live[0] ?? records.enrollments.at(-1);
  if (!enrollment) return null;
  const own = transfers.filter(({ date }) => date >= enrollment.startDate);
  if (own.every(({ date }) => date < day)) return enrollment.currentCenter;
  return own.findLast(({ date }) => date < day)?.transferredToCenter ?? enrollment.center;
}

export async function storeAdvances(
  change: Change,
  advances: readonly (ReportedItem & { readonly center?: string | null })[],
): Promise<Outcome[]> {
  const ids = await requireStudents(change, advances);
  await requireCenters(change, advances, 'center');
  const recordsOf = await loadEnrollmentRecords(change.db, ids);
  const transfers = byStudent(await transfersOf(change.db, ids));
  return storeItems(change, 'advance', advances, ({ studentId, code, date, center }, stored) =>
    payCode(code).reimbursed
      ? (center ?? stored?.center ?? centerOn(date, recordsOf(studentId), transfers.get(studentId) ?? []))
      : null,
  );
}

export async function storeBonuses(
  change: Change,
  bonuses: readonly Omit<ReportedItem, 'code'>[],
): Promise<Outcome[]> {
  await requireStudents(change, bonuses);
  const items = bonuses.map((bonus) => ({ ...bonus, code: 'QSV' }));
  return storeItems(change, 'bonus', items, () => null);
}

interface UncollectedPay {
  readonly studentId: string;
  readonly periodEnd: Day;
  readonly amount: Cents;
}

/**
 * The student gets it with their next pay, and the center that holds the cash is sent that much less. A report for a
 * period that has ended, but that this site's payrolls have not reached, cannot be checked. It is held: stored as
 * reported, with no center and nothing to pay, until it is loaded again once it can be.
 */
export async function storeUncollectedPay(
  change: Change,
  reports: readonly UncollectedPay[],
): Promise<Outcome[]> {
  const ids = await requireStudents(change, reports);
  const recordsOf = await loadEnrollmentRecords(change.db, ids);
  const payments = byStudent(
    await change.db
      .selectFrom('finalPayments')
      .select(['studentId', 'periodEnd', 'center', 'paid'])
      .where('studentId', 'in', ids)
      .where('method', '=', 'cash')
      .where('reversesId', 'is', null)
      .execute(),
  );
  const lastPaid = (await lastFinalized(change.db, 'regular'))?.periodEnd;
  const isUnpaidPeriod = (end: Day): boolean => end <= change.now.day && (!lastPaid || end > lastPaid);
  const items = reports.map(({ studentId, periodEnd, amount }) => ({
    reference: `${studentId} ${periodEnd}`,
    studentId,
    code: 'PDUE',
    date: periodEnd,
    amount,
  }));
  return storeItems(change, 'uncollected', items, ({ studentId, date, amount }, stored) => {
    const payment = payments.get(studentId)?.find(({ periodEnd }) => periodEnd === date);
    const records = recordsOf(studentId);
    // What was paid before the site moved in cannot be checked here.
    if (!payment && records.opening && date <= records.opening.paidThrough)
      return stored?.center ?? centerOn(date, records, []);
    if (!payment && (stored ? stored.center === null : isUnpaidPeriod(date))) return null;
    if (!payment) refuse(`No finalized Regular run ending ${date} paid this student in cash`, 'periodEnd');
    if (amount > payment.paid)
      refuse(`That period's cash net was only ${formatMoney(payment.paid)}`, 'amount');
    if (stored?.treatment === 'void' && amount !== stored.amount)
      refuse('That pay was backed out as an enrollment in error', 'amount');
    return payment.center;
  });
}

/** The reports of uncollected pay that are held, and that nobody has taken back. */
export function heldUncollectedPay({ db }: Context): Promise<UncollectedPay[]> {
  return db
    .selectFrom('payItems')
    .select(['studentId', 'date as periodEnd', 'reportedAmount as amount'])
    .where('source', '=', 'uncollected')
    .where('reference', 'is not', null)
    .where('center', 'is', null)
    .where('reportedAmount', '>', cents(0))
    .orderBy('studentId')
    .orderBy('date')
    .execute();
}
