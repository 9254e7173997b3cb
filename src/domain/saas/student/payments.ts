import type { LineKind, PaymentRow, SaasPayTables } from '#db/tables/saas-pay';
import { type Day, yearOf } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, minus, plus, sumOf } from '#values/hundredths';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { type CheckOfPayment, checksOfPayments } from '../checks/register/store.ts';
import { payCode } from '../codes.ts';
import type { PayItem } from '../items/reported.ts';
import { rateFinder } from '../pay/basis.ts';
import { liveEnrollments } from '../pay/history.ts';
import { transitionToDate, type TransitionWorking } from '../pay/transition.ts';
import { idsOf } from '../queries.ts';
import { recordsOfStudent } from '../records/corps-students.ts';
import { ratesOnFile } from '../records/pay-rates.ts';
import { VIEWERS } from '../roles.ts';
import type { Run } from '../runs/runs.ts';
import { noTransitionTypes } from '../settings.ts';
import { totalAmount } from '../types.ts';
import { ALL_DAYS, paidOutsideRuns } from '../wages/paid.ts';
import { withLabel, type LabelledLine, linesOutsideRuns } from '../wages/year-to-date.ts';
import { type ManualPay, manualPayOf } from './manual-pay.ts';

export type LineWithItem = SaasPayTables['payLines'] & { readonly item: PayItem | undefined };
type RunOfPayment = Pick<Run, 'type' | 'periodBegin' | 'periodEnd' | 'effectiveDate' | 'taxYear' | 'status'>;

export interface Payment extends PaymentRow, RunOfPayment {
  readonly lines: readonly LineWithItem[];
  readonly check: CheckOfPayment | undefined;
}

interface StudentPay {
  /** The most recent first. Those of a run that waits to be finalized are among them, for its verifier. */
  readonly payments: readonly Payment[];
  readonly items: readonly PayItem[];
}

export async function studentPay(context: Context, studentId: string): Promise<StudentPay> {
  const { db, actor } = context;
  requireRole(actor, VIEWERS);
  const own = db.selectFrom('payments').where('studentId', '=', studentId);
  const payments = await own
    .innerJoin('payRuns', 'payRuns.id', 'runId')
    .selectAll('payments')
    .select(['type', 'periodBegin', 'periodEnd', 'effectiveDate', 'taxYear', 'status'])
    .orderBy('periodEnd', 'desc')
    .orderBy('payments.id', 'desc')
    .execute();
  const lines = await own
    .innerJoin('payLines', 'paymentId', 'payments.id')
    .selectAll('payLines')
    .orderBy('line')
    .execute();
  const items = await db
    .selectFrom('payItems')
    .selectAll()
    .where('studentId', '=', studentId)
    .orderBy('id')
    .execute();
  const linesOf = groupBy(
    lines.map((line) => ({ ...line, item: items.find(({ id }) => id === line.itemId) })),
    (line) => line.paymentId,
  );
  const checks = await checksOfPayments(context, idsOf(payments));
  return {
    items,
    payments: payments
      .filter(({ status }) => status !== 'scheduled' && status !== 'running')
      .map((each) => ({ ...each, lines: linesOf.get(each.id) ?? [], check: checks.get(each.id) })),
  };
}

export interface PaidLine {
  readonly payment: Payment;
  readonly line: LineWithItem;
}

export const paidLinesOf = (payments: readonly Payment[]): PaidLine[] =>
  payments.flatMap((payment) => payment.lines.map((line) => ({ payment, line })));

const totalPaid = (paidLines: readonly PaidLine[]): Cents => sumOf(paidLines, ({ line }) => line.amount);

/** The oldest first. */
export const labelledLines = (paidLines: readonly PaidLine[]): LabelledLine[] =>
  paidLines.toReversed().map(({ payment, line }) => withLabel(payment, line));

/** An Allotment run pays someone else, and what waits to be finalized is not paid yet. */
const isOwnFinalPay = ({ type, status }: Payment): boolean => status === 'finalized' && type !== 'allotment';

/** Payments and manual checks together, the most recent first. */
export async function payHistory(context: Context, studentId: string): Promise<(Payment | ManualPay)[]> {
  const { payments } = await studentPay(context, studentId);
  const all = [...(await manualPayOf(context, studentId)).toReversed(), ...payments];
  return all.sort((first, second) => dayOfPay(second).localeCompare(dayOfPay(first)));
}

export const isManual = (pay: Payment | ManualPay): pay is ManualPay => 'originalNumber' in pay;

export const dayOfPay = (pay: Payment | ManualPay): Day => (isManual(pay) ? pay.issueDate : pay.periodEnd);

const TABLES = ['Earning', 'Deduction', 'Paydue'] as const;
type Table = (typeof TABLES)[number];

const TABLE_OF: Readonly<Partial<Record<LineKind, Table>>> = {
  earning: 'Earning',
  tax: 'Deduction',
  deduction: 'Deduction',
  paydue: 'Paydue',
};
const OWED_IN: Readonly<Record<PayItem['treatment'], readonly Table[]>> = {
  equal: ['Earning', 'Deduction'],
  bonus: ['Earning'],
  debt: ['Deduction'],
  paydue: ['Paydue'],
  void: [],
};

interface Owing {
  readonly item: PayItem;
  readonly outstanding: Cents;
}

export interface YearTotal {
  readonly table: Table;
  readonly year: number;
  readonly code: string;
  readonly parts: readonly LabelledLine[];
  readonly owing: readonly Owing[];
  readonly paid: Cents;
  readonly outstanding: Cents;
  readonly total: Cents;
}

/** By code and year: of the bank effective date for what was paid, and of its own date for what is outstanding. */
export async function yearTotals(context: Context, studentId: string): Promise<YearTotal[]> {
  const { payments, items } = await studentPay(context, studentId);
  const outside = (await paidOutsideRuns(context.db, ALL_DAYS, 'studentId', [studentId])).flatMap((paid) =>
    linesOutsideRuns(paid).map((line) => ({ ...line, key: `${yearOf(paid.day)} ${line.code}` })),
  );
  const all = paidLinesOf(payments.filter(isOwnFinalPay));
  return TABLES.flatMap((table) => {
    const posted = all.filter(({ line }) => TABLE_OF[line.kind] === table);
    const owed = items
      .filter((item) => OWED_IN[item.treatment].includes(table))
      .map((item) => ({
        item,
        outstanding: minus(item.amount, totalPaid(posted.filter(({ line }) => line.itemId === item.id))),
      }))
      .filter(({ outstanding }) => outstanding !== 0);
    const paidUnder = groupBy(posted, ({ payment, line }) => `${payment.taxYear} ${line.code}`);
    const owedUnder = groupBy(owed, ({ item }) => `${yearOf(item.date)} ${item.code}`);
    const outsideUnder = groupBy(
      outside.filter(({ kind }) => TABLE_OF[kind] === table),
      ({ key }) => key,
    );
    const keys = new Set([...paidUnder.keys(), ...outsideUnder.keys(), ...owedUnder.keys()]);
    const totals = [...keys].sort().map((key) => {
      const [year, code = ''] = key.split(' ');
      const parts = [...(outsideUnder.get(key) ?? []), ...labelledLines(paidUnder.get(key) ?? [])];
      const owing = owedUnder.get(key) ?? [];
      const [paid, outstanding] = [totalAmount(parts), sumOf(owing, (each) => each.outstanding)];
      const total = plus(paid, outstanding);
      return { table, year: Number(year), code, parts, owing, paid, outstanding, total };
    });
    return totals.sort((first, second) => second.year - first.year);
  });
}

interface Reimbursement extends Pick<PayItem, 'date' | 'code' | 'center' | 'amount'> {
  /** Of the run whose EFT carried it. */
  readonly periodEnd: Day;
}

/** What centers have been paid back for cash that they advanced to the student, the latest first. */
export async function reimbursements({ db, actor }: Context, studentId: string): Promise<Reimbursement[]> {
  requireRole(actor, VIEWERS);
  const settled = await db
    .selectFrom('payItems')
    .innerJoin('transferItems', 'itemId', 'payItems.id')
    .innerJoin('payRuns', 'payRuns.id', 'runId')
    .select(['date', 'code', 'center', 'transferItems.amount', 'periodEnd', 'status'])
    .where('studentId', '=', studentId)
    .orderBy('date', 'desc')
    .orderBy('periodEnd', 'desc')
    .orderBy('payItems.id')
    .execute();
  return settled.filter(({ code, status }) => status === 'finalized' && payCode(code).reimbursed);
}

export interface Accrual {
  readonly code: string;
  readonly accrued: Cents;
  readonly reasons: readonly string[];
  readonly parts: readonly LabelledLine[];
  readonly used: Cents;
  readonly amount: Cents;
}

/** Transition pay: what the separations have earned at today's rates, and what runs have paid of it. */
export async function accruals(context: Context, studentId: string): Promise<Accrual[]> {
  const { payments } = await studentPay(context, studentId);
  const paid = paidLinesOf(payments.filter(isOwnFinalPay)).filter(({ line }) => payCode(line.code).accrued);
  const records = await recordsOfStudent(context, studentId);
  const rateOn = rateFinder(await ratesOnFile(context));
  const basis = { noTransitionTypes: context.setting(noTransitionTypes) };
  const neverPaid = { ...records, paidTransition: [] };
  const earned = liveEnrollments(records).flatMap((each) => transitionToDate(neverPaid, each, basis, rateOn));

  const codes = new Set([...earned, ...paid.map(({ line }) => line)].map(({ code }) => code));
  return Array.from(codes, (code) => {
    const lines = earned.filter((line) => line.code === code);
    const paidLines = paid.filter(({ line }) => line.code === code);
    const [accrued, used] = [totalAmount(lines), totalPaid(paidLines)];
    const reasons = lines.map(({ working }) => (JSON.parse(working ?? '{}') as TransitionWorking).reason);
    return { code, accrued, reasons, parts: labelledLines(paidLines), used, amount: minus(accrued, used) };
  });
}
