// Who is paid what in a run, for the roster and the statements that a center hands out.
import type { PaymentRow } from '#db/tables/saas-pay';
import { inBatchesOf } from '#values/batches';
import { Packed } from '#values/packed';
import { refuse } from '#values/refusal';
import type { Rows } from '#values/rows';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { checksOfPayments } from '../checks/register/store.ts';
import { idsOf, isWithin } from '../queries.ts';
import { requireCenters, type StudentHeading } from '../records/corps-students.ts';
import { VIEWERS } from '../roles.ts';
import { chosenRun, figuredRuns, type RunChoice } from '../runs/results.ts';
import type { Run } from '../runs/runs.ts';
import { type StubLine, stubsOf } from '../wages/stubs.ts';

const PAYMENTS_AT_ONCE = 500;

export interface HandedOutPay extends PaymentRow, StudentHeading {
  readonly centerName: string;
  readonly checkNumber: number | null;
  readonly isBackedOut: boolean;
}

/** As for other reports, but pay that waits to be finalized is taken only by its number, or for want of any other. */
export async function runToHandOut(context: Context, choice: RunChoice): Promise<Run | undefined> {
  const finalized = (await figuredRuns(context)).find(
    ({ type, status, periodEnd }) =>
      type === choice.type && status === 'finalized' && isWithin(periodEnd, choice),
  );
  return choice.run === null && finalized ? finalized : chosenRun(context, choice);
}

/** By center and name. Null is every center, or every student. */
export async function payToHandOut(
  context: Context,
  run: Run,
  { center, student = null }: { readonly center: string | null; readonly student?: string | null },
): Promise<Rows<HandedOutPay>> {
  requireRole(context.actor, VIEWERS);
  if (run.type === 'allotment') refuse('An Allotment run pays no student. SA.RP.AC lists its checks', 'type');
  await requireCenters(context, [{ center }], 'center');
  const query = context.db
    .selectFrom('payments')
    .innerJoin('corpsStudents', 'corpsStudents.studentId', 'payments.studentId')
    .innerJoin('centers', 'centers.center', 'payments.center')
    .leftJoin('payments as backout', 'backout.reversesId', 'payments.id')
    .selectAll('payments')
    .select(['lastName', 'firstName', 'ssn', 'centers.name as centerName', 'backout.id as backoutId'])
    .where('payments.runId', '=', run.id)
    .where('payments.reversesId', 'is', null)
    .$if(center !== null, (query) => query.where('payments.center', '=', center))
    .$if(student !== null, (query) => query.where('payments.studentId', '=', student))
    .orderBy('payments.center')
    .orderBy('searchKey')
    .orderBy('payments.id');
  const handedOut = new Packed<HandedOutPay>();
  for (const payments of inBatchesOf(PAYMENTS_AT_ONCE, await Packed.from(query.stream()))) {
    const checks = await checksOfPayments(
      context,
      idsOf(payments.filter(({ method }) => method === 'check')),
    );
    for (const { backoutId, ...payment } of payments) {
      const checkNumber = checks.get(payment.id)?.number ?? null;
      handedOut.push({ ...payment, checkNumber, isBackedOut: backoutId !== null });
    }
  }
  return handedOut;
}

export interface PayStatement {
  readonly pay: HandedOutPay;
  readonly stub: readonly StubLine[];
}

export async function statementsOf(
  { db }: Context,
  payments: Iterable<HandedOutPay>,
): Promise<Rows<PayStatement>> {
  const statements = new Packed<PayStatement>();
  for (const some of inBatchesOf(PAYMENTS_AT_ONCE, payments)) {
    const stubs = await stubsOf(db, idsOf(some));
    for (const pay of some) statements.push({ pay, stub: stubs.get(pay.id) ?? [] });
  }
  return statements;
}
