import { type AliasableExpression, expressionBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import type { CheckStatus } from '#db/tables/saas-checks';
import type { Day } from '#values/day';
import { type Cents, cents } from '#values/hundredths';
import { requireRole } from '../../../access/actor.ts';
import type { Context } from '../../../site/context.ts';
import { VIEWERS } from '../../roles.ts';
import { OPEN } from '../register/moves.ts';
import { type Check, STATUSES } from '../types.ts';

export interface Tally {
  readonly count: number;
  readonly amount: Cents;
}

export interface Outstanding {
  /** Added up from the checks alone, and the rest from their histories. */
  readonly issued: Tally;
  readonly byStatus: readonly (Tally & {
    readonly standing: 'Cleared' | 'Voided' | 'Open';
    readonly status: CheckStatus;
  })[];
  readonly open: readonly Pick<
    Check,
    'number' | 'type' | 'payee' | 'studentId' | 'issueDate' | 'amount' | 'status'
  >[];
}

/** An expired check is still owed, and so is one whose stop is not yet approved. */
const OWED: readonly CheckStatus[] = [...OPEN, 'Printing', 'Expired', 'Stop Pending'];

/** The status of a row of `checks` at the end of `day`. One that was dated before it was printed counts as open. */
export function statusOn(day: Day): AliasableExpression<CheckStatus> {
  const { selectFrom, fn, val } = expressionBuilder<Tables, 'checks'>();
  const last = selectFrom('checkEvents')
    .select('checkEvents.status')
    .whereRef('checkEvents.number', '=', 'checks.number')
    .where('checkEvents.day', '<=', day)
    .orderBy('checkEvents.id', 'desc')
    .limit(1);
  return fn.coalesce(last, val<CheckStatus>('Open Not Cashed'));
}

/** The checks dated `day` or earlier, as they stood at its end. */
export async function outstandingOn({ db, actor }: Context, day: Day): Promise<Outstanding> {
  requireRole(actor, VIEWERS);
  const dated = db.selectFrom('checks').where('issueDate', '<=', day);
  const tallied = dated.select(({ fn }) => [
    fn.countAll<number>().as('count'),
    fn.sum<number | null>('amount').as('sum'),
  ]);
  const statusThen = statusOn(day).as('statusThen');
  const issued = await tallied.executeTakeFirstOrThrow();
  const groups = await tallied.select(statusThen).groupBy('statusThen').execute();
  const open = await dated
    .select(['number', 'type', 'payee', 'studentId', 'issueDate', 'amount', statusThen])
    .where(statusOn(day), 'in', OWED)
    .orderBy('issueDate')
    .orderBy('number')
    .execute();

  const standingOf = (status: CheckStatus): 'Cleared' | 'Voided' | 'Open' =>
    status === 'Reconciled' ? 'Cleared' : OWED.includes(status) ? 'Open' : 'Voided';
  const byStatus = (['Cleared', 'Voided', 'Open'] as const).flatMap((standing) =>
    STATUSES.filter((status) => standingOf(status) === standing).flatMap((status) => {
      const group = groups.find((each) => each.statusThen === status);
      return group ? [{ standing, status, count: group.count, amount: cents(group.sum ?? 0) }] : [];
    }),
  );
  return {
    issued: { count: issued.count, amount: cents(issued.sum ?? 0) },
    byStatus,
    open: open.map(({ statusThen: status, ...check }) => ({ ...check, status })),
  };
}
