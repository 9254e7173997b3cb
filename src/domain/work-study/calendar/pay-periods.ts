import { deleteRows, findRow, type Row } from '#db/rows';
import { type Day, daysBetween, longDay } from '#values/day';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import { recordType, saveRecord } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';

export type PayPeriod = Row<'workStudyPayPeriods'>;

/** Students must be paid at least monthly. */
const LONGEST_PERIOD = 31;
const PERIODS_OFFERED = 30;

const periodRecord = ({ periodEnd }: Pick<PayPeriod, 'periodEnd'>): string =>
  `work-study pay period ${periodEnd}`;
const PAY_PERIOD = recordType('workStudyPayPeriods', { key: ['periodEnd'], name: periodRecord, columns: {} });

/** `09/02/2010 to 09/15/2010` */
export const formatPeriod = ({ periodStart, periodEnd }: PayPeriod): string =>
  `${longDay(periodStart)} to ${longDay(periodEnd)}`;

/** The periods that have any of these days, in order. */
export function periodsWithin({ db }: Context, from: Day, to: Day): Promise<PayPeriod[]> {
  return db
    .selectFrom('workStudyPayPeriods')
    .selectAll()
    .where('periodEnd', '>=', from)
    .where('periodStart', '<=', to)
    .orderBy('periodEnd')
    .execute();
}

export async function periodHolding(context: Context, day: Day): Promise<PayPeriod | undefined> {
  return (await periodsWithin(context, day, day))[0];
}

export async function requirePayPeriod(context: Context, periodEnd: Day): Promise<PayPeriod> {
  const period = await periodHolding(context, periodEnd);
  if (!period)
    refuse(`No pay period holds ${longDay(periodEnd)}. The aid office adds it on FAO.U.CWPC`, 'periodEnd');
  if (period.periodEnd !== periodEnd)
    refuse(`That pay period ends on ${longDay(period.periodEnd)}`, 'periodEnd');
  return period;
}

/** The latest first. */
export function periodsBegun({ db, now }: Context): Promise<PayPeriod[]> {
  return db
    .selectFrom('workStudyPayPeriods')
    .selectAll()
    .where('periodStart', '<=', now.day)
    .orderBy('periodEnd', 'desc')
    .limit(PERIODS_OFFERED)
    .execute();
}

/** The latest period whose due date, or pay date, has passed. */
export async function lastPeriodPast(
  context: Context,
  date: 'dueDate' | 'payDate',
): Promise<PayPeriod | undefined> {
  return (await periodsBegun(context)).find((period) => period[date] < context.now.day);
}

export function payPeriodsOnFile({ db, actor }: Context): Promise<PayPeriod[]> {
  requireRole(actor, AID_OFFICERS);
  return db.selectFrom('workStudyPayPeriods').selectAll().orderBy('periodEnd').execute();
}

async function requireNoTimesheets({ db }: Context, periodEnd: Day): Promise<void> {
  const sheets = db.selectFrom('timesheets').select('positionId').where('periodEnd', '=', periodEnd);
  if (await sheets.limit(1).executeTakeFirst())
    refuse(`The period to ${longDay(periodEnd)} has timesheets, so its days stay`, 'periodStart');
}

export async function storePayPeriod(change: Change, given: PayPeriod): Promise<Outcome> {
  requireRole(change.actor, AID_OFFICERS);
  const { periodStart, periodEnd, dueDate, payDate } = given;
  if (periodEnd < periodStart) refuse('The period ends before it starts', 'periodEnd');
  if (daysBetween(periodStart, periodEnd) >= LONGEST_PERIOD)
    refuse(`A pay period has at most ${LONGEST_PERIOD} days`, 'periodEnd');
  if (dueDate < periodEnd) refuse('Timesheets cannot be due before the period ends', 'dueDate');
  if (payDate < dueDate) refuse('The pay date cannot come before timesheets are due', 'payDate');

  const other = (await periodsWithin(change, periodStart, periodEnd)).find(
    (each) => each.periodEnd !== periodEnd,
  );
  if (other) refuse(`This overlaps the pay period ${formatPeriod(other)}`, 'periodStart');
  const stored = await findRow(change.db, 'workStudyPayPeriods', { periodEnd });
  if (stored && stored.periodStart !== periodStart) await requireNoTimesheets(change, periodEnd);
  return saveRecord(change, PAY_PERIOD, { stored, row: { periodStart, periodEnd, dueDate, payDate } });
}

export async function deletePayPeriod(change: Change, periodEnd: Day): Promise<void> {
  requireRole(change.actor, AID_OFFICERS);
  const period = await requirePayPeriod(change, periodEnd);
  await requireNoTimesheets(change, periodEnd);
  await deleteRows(change.db, 'workStudyPayPeriods', { periodEnd });
  change.audit('delete', periodRecord(period), formatPeriod(period));
}
