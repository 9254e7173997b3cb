import type { Selectable } from 'kysely';
import type { LineKind, PaymentRow, SaasPayTables } from '#db/tables/saas-pay';
import { groupBy } from '#values/groups';
import { type Cents, sumOf } from '#values/hundredths';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { checksOfPayments } from '../checks/lookup.ts';
import { VIEWERS } from '../roles.ts';

export type PayItem = Selectable<SaasPayTables['payItems']>;
export type PayLine = SaasPayTables['payLines'] & { readonly item: PayItem | undefined };
type Run = Pick<
  Selectable<SaasPayTables['payRuns']>,
  'type' | 'periodBegin' | 'periodEnd' | 'effectiveDate' | 'taxYear' | 'status'
>;

export interface Payment extends PaymentRow, Run {
  readonly lines: readonly PayLine[];
  readonly check: { readonly number: number; readonly status: string } | undefined;
}

export interface StudentPay {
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
  const checks = await checksOfPayments(
    context,
    payments.map(({ id }) => id),
  );
  return {
    items,
    payments: payments
      .filter(({ status }) => status !== 'scheduled' && status !== 'running')
      .map((payment) => ({
        ...payment,
        lines: linesOf.get(payment.id) ?? [],
        check: checks.get(payment.id),
      })),
  };
}

export interface Posting {
  readonly payment: Payment;
  readonly line: PayLine;
}

export const postingsOf = (payments: readonly Payment[]): Posting[] =>
  payments.flatMap((payment) => payment.lines.map((line) => ({ payment, line })));

export const totalPosted = (postings: readonly Posting[]): Cents =>
  sumOf(postings, ({ line }) => line.amount);

/** An Allotment run pays someone else, and what waits to be finalized is not paid yet. */
export const isOwnFinalPay = ({ type, status }: Payment): boolean =>
  status === 'finalized' && type !== 'allotment';

/** The tax year's lines of one kind and code, up to and including a payment. An allottee's are kept apart. */
export function yearToDate(
  { payments }: StudentPay,
  through: Payment,
  kind: LineKind,
  code: string,
): Posting[] {
  const counted = payments.filter(
    (each) =>
      each.id === through.id ||
      (each.id < through.id &&
        each.status === 'finalized' &&
        each.taxYear === through.taxYear &&
        each.allotmentId === through.allotmentId),
  );
  return postingsOf(counted).filter(({ line }) => line.kind === kind && line.code === code);
}
