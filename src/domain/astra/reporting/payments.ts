import { type Cents, type Points, sumOf } from '#values/hundredths';
import type { Context } from '../../site/context.ts';
import type { PeriodState } from '../distribution/period-states.ts';
import {
  type TermAndScope,
  sharesOfWork,
  type ReportedAssignment,
  workCharged,
  type WorkShare,
} from './workloads.ts';

/** An assignment with its distributed points by state. */
interface PaidWork extends ReportedAssignment, Readonly<Record<PeriodState, Points>> {
  /** The released and paid points at the rates signed for, before any absence. Banked points have none. */
  readonly gross: Cents;
}

async function paidWork(context: Context, asked: TermAndScope): Promise<PaidWork[]> {
  const charged = await workCharged(context, asked);
  const distributions = await sharesOfWork(context, asked);
  return charged.map((work) => {
    const shares = distributions.get(work.id) ?? [];
    const thatAre = (...states: PeriodState[]): WorkShare[] =>
      shares.filter((share) => states.includes(share.state));
    const pointsThatAre = (state: PeriodState): Points => sumOf(thatAre(state), (share) => share.points);
    return {
      ...work,
      open: pointsThatAre('open'),
      frozen: pointsThatAre('frozen'),
      released: pointsThatAre('released'),
      paid: pointsThatAre('paid'),
      gross: sumOf(thatAre('released', 'paid'), (share) => share.gross),
    };
  });
}

export async function administrativeTasks(context: Context, asked: TermAndScope): Promise<PaidWork[]> {
  return (await paidWork(context, asked)).filter((work) => work.taskType === 'A');
}

/** The assignments of which some points are designated for pay or the bank. */
export async function overloadActivity(context: Context, asked: TermAndScope): Promise<PaidWork[]> {
  return (await paidWork(context, asked)).filter((work) => work.designated > 0);
}
