import { type AliasableExpression, type ExpressionBuilder, type SelectQueryBuilder, sql } from 'kysely';
import type { Db } from '#db/store';
import type { Tables } from '#db/tables';
import type { LineKind } from '#db/tables/saas-pay';
import type { Day } from '#values/day';
import { type Cents, minus } from '#values/hundredths';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import type { Item } from '../pay/net.ts';
import { VIEWERS } from '../roles.ts';
import type { PayItem } from './store-items.ts';

type Items = ExpressionBuilder<Tables, 'payItems'>;

/** What finalized runs have posted of the item as one kind of line: all of them, or those whose periods end by `asOf`. */
export function posted(eb: Items, kind: LineKind, asOf?: Day): AliasableExpression<Cents> {
  return eb
    .selectFrom('payLines')
    .innerJoin('finalPayments', 'finalPayments.id', 'payLines.paymentId')
    .select(sql<Cents>`coalesce(sum("payLines"."amount"), 0)`.as('total'))
    .whereRef('itemId', '=', 'payItems.id')
    .where('kind', '=', kind)
    .$if(asOf !== undefined, (query) => query.where(sql`coalesce("backoutDate", "periodEnd")`, '<=', asOf))
    .$asScalar()
    .$notNull();
}

/** What finalized runs have settled of the item with its center. */
export function transferred(eb: Items): AliasableExpression<Cents> {
  return eb
    .selectFrom('transferItems')
    .innerJoin('payRuns', 'payRuns.id', 'transferItems.runId')
    .select(sql<Cents>`coalesce(sum("transferItems"."amount"), 0)`.as('total'))
    .whereRef('itemId', '=', 'payItems.id')
    .where('status', '=', 'finalized')
    .$asScalar()
    .$notNull();
}

export type PostedItem = Item & Pick<PayItem, 'studentId' | 'source'>;

/** The items that are something to their students, each with what has been posted of it. */
export function postedItems(db: Db, asOf?: Day): SelectQueryBuilder<Tables, 'payItems', PostedItem> {
  return db
    .selectFrom('payItems')
    .select(['id', 'studentId', 'source', 'code', 'treatment', 'date', 'amount'])
    .select((eb) => [
      posted(eb, 'earning', asOf).as('earned'),
      posted(eb, 'deduction', asOf).as('deducted'),
      posted(eb, 'paydue', asOf).as('paidOut'),
    ])
    .where('treatment', '<>', 'void');
}

/** A literal, so that the partial index answers it. */
export const IS_OPEN = sql<boolean>`"payItems"."open" = 1`;

/** Still to be taken from the student; or for a bonus or paydue, still to be paid. */
export function outstandingOf({ treatment, amount, earned, deducted, paidOut }: Item): Cents {
  return minus(amount, treatment === 'bonus' ? earned : treatment === 'paydue' ? paidOut : deducted);
}

/** Oldest first. */
export function itemsOfStudent({ db, actor }: Context, studentId: string): Promise<PostedItem[]> {
  requireRole(actor, VIEWERS);
  return postedItems(db).where('studentId', '=', studentId).orderBy('date').orderBy('id').execute();
}

/** Every debt, collected or not. */
export async function debtsOnFile({ db, actor }: Context): Promise<(PostedItem & { outstanding: Cents })[]> {
  requireRole(actor, VIEWERS);
  const debts = await postedItems(db)
    .where('treatment', '=', 'debt')
    .orderBy('studentId')
    .orderBy('date')
    .orderBy('id')
    .execute();
  return debts
    .filter((debt) => debt.amount !== 0 || debt.deducted !== 0)
    .map((debt) => ({ ...debt, outstanding: outstandingOf(debt) }));
}
