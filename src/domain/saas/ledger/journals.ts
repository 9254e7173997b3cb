import { sql } from 'kysely';
import type { Day } from '#values/day';
import { groupBy } from '#values/groups';
import { cents, minus, plus, sumOf } from '#values/hundredths';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { ACCOUNTS } from '../codes.ts';
import { VIEWERS } from '../roles.ts';
import type { Run } from '../runs/runs.ts';
import { type Entry, payJournal } from './journal.ts';

export async function journalOfRun({ db, actor }: Context, run: Run): Promise<Entry[]> {
  requireRole(actor, VIEWERS);
  const centers = await db.selectFrom('centerPay').selectAll().where('runId', '=', run.id).execute();
  const lines =
    run.type === 'termination'
      ? await db
          .selectFrom('payments')
          .innerJoin('payLines', 'paymentId', 'payments.id')
          .select(['center', 'studentId', 'kind', 'code', 'amount'])
          .where('runId', '=', run.id)
          .where('reversesId', 'is', null)
          .execute()
      : await db.selectFrom('payTotals').selectAll().where('runId', '=', run.id).execute();
  return payJournal(run.type, lines, {
    cash: sumOf(centers, (center) => center.positiveCash),
    checks: sumOf(centers, (center) => center.positiveCheck),
    negative: sumOf(centers, (center) => plus(center.negativeCash, center.negativeCheck)),
  });
}

/** Cash is only backed out once the center has reported it uncollected, so it comes out of Unclaimed Pay. */
export async function backoutJournal({ db, actor }: Context, from: Day, to: Day): Promise<Entry[]> {
  requireRole(actor, VIEWERS);
  const backouts = db
    .selectFrom('finalPayments')
    .where(sql<boolean>`"backoutDate" between ${from} and ${to}`);
  const payments = await backouts.select(['type', 'method', 'net', 'paid']).execute();
  const lines = await backouts
    .innerJoin('payLines', 'paymentId', 'finalPayments.id')
    .select(['type', 'center', 'studentId', 'kind', 'code', 'amount'])
    .execute();
  return [...groupBy(payments, (payment) => payment.type)].flatMap(([type, own]) => {
    const nets = {
      cash: sumOf(own, ({ method, paid }) => (method === 'cash' ? paid : cents(0))),
      checks: sumOf(own, ({ method, paid }) => (method === 'cash' ? cents(0) : paid)),
      negative: sumOf(own, ({ net, paid }) => minus(net, paid)),
    };
    return payJournal(
      type,
      lines.filter((line) => line.type === type),
      nets,
      ACCOUNTS.unclaimedPay,
    );
  });
}
