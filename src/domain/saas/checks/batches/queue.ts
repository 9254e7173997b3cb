// What waits to be printed.
import { sql } from 'kysely';
import { inBatches } from '#db/batches';
import type { CheckType } from '#db/tables/saas-checks';
import type { RunType } from '#db/tables/saas-pay';
import type { Day } from '#values/day';
import type { Cents } from '#values/hundredths';
import { requireRole } from '../../../access/actor.ts';
import type { Context } from '../../../site/context.ts';
import { VIEWERS } from '../../roles.ts';
import { type Filter, payeePart } from '../register/search.ts';
import { checksNumbered, type StandingCheck } from '../register/standing.ts';
import type { Batch, CheckRequest } from '../types.ts';

export interface WaitingRun {
  readonly id: number;
  readonly type: RunType;
  readonly periodBegin: Day;
  readonly periodEnd: Day;
}

export interface QueuedReissue extends StandingCheck {
  readonly request: CheckRequest;
}

export interface OwedPayment {
  readonly id: number;
  readonly studentId: string;
  readonly paid: Cents;
}

export const runTypeOf = (type: Exclude<CheckType, 'Manual'>): RunType => type.toLowerCase() as RunType;

/** A run's pay by check, or its statements, less what was backed out. In the order in which they are handed out. */
export function owedPayments(
  { db }: Context,
  runId: number,
  method: 'check' | 'statement',
  most = -1,
): Promise<OwedPayment[]> {
  const owed = db
    .selectFrom('payments')
    .select(['id', 'studentId', 'paid'])
    .where('runId', '=', runId)
    .where('method', '=', sql.lit(method))
    .where('reversesId', 'is', null)
    .where('paid', method === 'check' ? '>' : '=', 0 as Cents)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('payments as backout')
            .select('backout.id')
            .whereRef('backout.reversesId', '=', 'payments.id'),
        ),
      ),
    );
  return (most < 0 ? owed.orderBy('center').orderBy('studentId').orderBy('id') : owed.limit(most)).execute();
}

/** Finalized runs with something to print, the oldest first. */
export async function runsToPrint(context: Context): Promise<WaitingRun[]> {
  const unprinted = await context.db
    .selectFrom('payRuns')
    .leftJoin('checkBatches', 'checkBatches.runId', 'payRuns.id')
    .select(['payRuns.id', 'type', 'periodBegin', 'periodEnd'])
    .where('status', '=', 'finalized')
    .where('checkBatches.id', 'is', null)
    .orderBy('periodEnd')
    .execute();
  const runs: WaitingRun[] = [];
  for (const run of unprinted) {
    const has = async (method: 'check' | 'statement'): Promise<boolean> =>
      (await owedPayments(context, run.id, method, 1)).length > 0;
    if ((await has('check')) || (run.type === 'termination' && (await has('statement')))) runs.push(run);
  }
  return runs;
}

export function approvedRequests(
  { db, actor }: Context,
  kind: 'reissue' | 'manual',
): Promise<CheckRequest[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('checkRequests')
    .selectAll()
    .where('stage', '=', 'approved')
    .where('kind', '=', kind)
    .orderBy('id')
    .execute();
}

export type ReissueFilter = Pick<Filter, 'payee' | 'type' | 'amount'>;

/** In order of request. */
export async function queuedReissues(
  context: Context,
  { payee, type, amount }: ReissueFilter = {},
): Promise<QueuedReissue[]> {
  const part = payee ? payeePart(payee) : '';
  const queued: QueuedReissue[] = [];
  for (const lot of inBatches(await approvedRequests(context, 'reissue'))) {
    for (const check of await checksNumbered(
      context,
      lot.flatMap(({ number }) => number ?? []),
    ))
      if (check.request) queued.push({ ...check, request: check.request });
  }
  return queued
    .filter((check) => check.payeeKey.includes(part) && check.type === (type ?? check.type))
    .filter((check) => check.amount === (amount ?? check.amount))
    .sort((first, second) => first.request.id - second.request.id);
}

/** Their checks have numbers, but a crash or a wrong setting kept them from being printed. */
export function unfinishedBatches({ db }: Context): Promise<Batch[]> {
  return db.selectFrom('checkBatches').selectAll().where('finished', '=', sql.lit(0)).orderBy('id').execute();
}
