// The checks that a batch would print, before they have numbers.
import type { CheckFace, CheckType } from '#db/tables/saas-checks';
import { addDays, type Day, formatDay } from '#values/day';
import { type Cents, sumOf } from '#values/hundredths';
import { requireRole } from '../../../access/actor.ts';
import type { Context } from '../../../site/context.ts';
import { payeesOf } from '../../payee.ts';
import { VIEWERS } from '../../roles.ts';
import type { StandingCheck } from '../register/standing.ts';
import { faceOf } from '../types.ts';
import { proposedNumber } from './numbers.ts';
import {
  approvedRequests,
  owedPayments,
  queuedReissues,
  type ReissueFilter,
  runsToPrint,
  runTypeOf,
  type WaitingRun,
} from './queue.ts';

const DAYS_AHEAD = 7;

export interface BatchOrder extends ReissueFilter {
  readonly kind: CheckType | 'Reissue';
  readonly checkDate?: Day | null;
  readonly firstNumber?: number | null;
}

export interface Draft extends CheckFace {
  readonly type: CheckType;
  readonly paymentId?: number | null;
  readonly requestId?: number;
  readonly replaced?: StandingCheck;
}

/** What a batch would hold if it were printed now. */
interface Queue {
  readonly run: WaitingRun | undefined;
  readonly drafts: readonly Draft[];
  readonly total: Cents;
  readonly statements: number;
  readonly earliest: Day;
  readonly latest: Day;
  readonly checkDate: Day;
  readonly firstNumber: number | null;
}

const short = (day: Day): string => formatDay(day, 'MM/DD/YY');

async function payDrafts(context: Context, type: CheckType, run: WaitingRun): Promise<Draft[]> {
  const payments = await owedPayments(context, run.id, 'check');
  const payees = await payeesOf(
    context,
    payments.map(({ id }) => id),
  );
  const period = `${type} pay ${short(run.periodBegin)}-${short(run.periodEnd)}`;
  return payments.map(({ id, studentId, paid }) => {
    const payee = payees.get(id);
    if (!payee) throw new Error(`Payment ${id} has no payee`);
    const memo = payee.agency ? `${period}, through ${payee.agency}` : period;
    return {
      ...payee,
      address2: payee.address2 ?? '',
      payee: payee.name,
      studentId,
      amount: paid,
      memo,
      type,
      paymentId: id,
    };
  });
}

async function requestDrafts(context: Context, order: BatchOrder): Promise<Draft[]> {
  if (order.kind === 'Manual')
    return (await approvedRequests(context, 'manual')).map((each) => ({
      ...each,
      type: 'Manual',
      requestId: each.id,
    }));
  const ready = (await queuedReissues(context, order)).filter(({ frozenBy }) => frozenBy === undefined);
  return ready.map((check) => ({
    ...check,
    ...faceOf(check.request),
    requestId: check.request.id,
    replaced: check,
  }));
}

/** Of several runs that wait, the one that the check date belongs to, or else the oldest. */
export async function queueFor(context: Context, order: BatchOrder): Promise<Queue> {
  requireRole(context.actor, VIEWERS);
  const { kind, checkDate } = order;
  const isPayroll = kind !== 'Manual' && kind !== 'Reissue';
  const runs = isPayroll ? (await runsToPrint(context)).filter(({ type }) => type === runTypeOf(kind)) : [];
  const run =
    runs.find(
      ({ periodEnd }) => checkDate && checkDate >= periodEnd && checkDate <= addDays(periodEnd, DAYS_AHEAD),
    ) ?? runs[0];
  const drafts = !isPayroll
    ? await requestDrafts(context, order)
    : run
      ? await payDrafts(context, kind, run)
      : [];
  const earliest = run?.periodEnd ?? context.now.day;
  const latest = addDays(earliest, DAYS_AHEAD);
  return {
    run,
    drafts,
    earliest,
    latest,
    total: sumOf(drafts, ({ amount }) => amount),
    statements: run?.type === 'termination' ? (await owedPayments(context, run.id, 'statement')).length : 0,
    checkDate: run ? latest : earliest,
    firstNumber: await proposedNumber(context, drafts.length),
  };
}
