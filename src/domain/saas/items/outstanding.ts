// A pay item is an amount owed to or by a student. It is outstanding until runs have posted all of it.
import {
  type AliasableExpression,
  type Expression,
  type ExpressionBuilder,
  type SelectQueryBuilder,
  sql,
} from 'kysely';
import { inBatches } from '#db/statements';
import type { Db } from '#db/store';
import type { Tables } from '#db/tables';
import type { LineKind } from '#db/tables/saas-pay';
import type { Day } from '#values/day';
import { type Cents, minus } from '#values/hundredths';
import { type Actor, requireRole } from '../../access/actor.ts';
import type { Change, Context, Site } from '../../site/context.ts';
import { giveWay } from '../../site/give-way.ts';
import type { ItemBalance } from '../pay/net.ts';
import { idsOf } from '../queries.ts';
import { VIEWERS } from '../roles.ts';
import type { PayItem } from './reported.ts';

type Items = ExpressionBuilder<Tables, 'payItems'>;

/** What finalized runs have posted of the item as one kind of line: all of them, or those whose periods end by `asOf`. */
function posted(eb: Items, kind: LineKind, asOf?: Day): AliasableExpression<Cents> {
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

export type PostedItem = ItemBalance & Pick<PayItem, 'studentId' | 'source'>;

/** The items that are not void, each with what has been posted of it. */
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
export function outstandingOf({ treatment, amount, earned, deducted, paidOut }: ItemBalance): Cents {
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

const ITEMS_A_COMMIT = 2000;

const amountWhen = (...treatments: string[]): unknown =>
  sql`case when "treatment" in (${sql.join(treatments)}) then "amount" else 0 end`;

/** Runs have posted all of the item, to its student and to its center. */
export const isSettled = (eb: Items): Expression<boolean> =>
  sql<boolean>`(${posted(eb, 'deduction')} = ${amountWhen('equal', 'debt')}
    and ${posted(eb, 'earning')} = ${amountWhen('equal', 'bonus')}
    and ${posted(eb, 'paydue')} = ${amountWhen('paydue')}
    and ("center" is null or ${transferred(eb)} = "amount"))`;

/** Closes settled items so that runs need not read them. It only saves time: a settled item posts nothing even if open. */
export async function closeSettledItems(site: Site, actor: Actor): Promise<void> {
  const open = await (await site.read(actor)).db.selectFrom('payItems').select('id').where(IS_OPEN).execute();
  for (const ids of inBatches(idsOf(open), ITEMS_A_COMMIT)) {
    await site.change(actor, ({ db }) =>
      db.updateTable('payItems').set({ open: 0 }).where('id', 'in', ids).where(isSettled).execute(),
    );
    if (ids.length === ITEMS_A_COMMIT) await giveWay();
  }
}

/** The government's part of a prepaid period is an earning while the student is enrolled, and a debt past separation. */
export async function reviewPrepayments({ db }: Change, studentIds: readonly string[]): Promise<void> {
  const prepayments = await db
    .selectFrom('payItems')
    .innerJoin('finalPayments', 'finalPayments.id', 'paymentId')
    .select(['payItems.id', 'treatment'])
    .select(({ exists, selectFrom }) =>
      exists(
        selectFrom('corpsEnrollments')
          .select('corpsEnrollments.id')
          .whereRef('corpsEnrollments.studentId', '=', 'payItems.studentId')
          .where('corpsEnrollments.cancelled', '=', 0)
          .whereRef('startDate', '<=', 'periodEnd')
          .where((eb) => eb.or([eb('endDate', 'is', null), eb('endDate', '>=', eb.ref('periodBegin'))])),
      ).as('enrolled'),
    )
    .where('payItems.studentId', 'in', studentIds)
    .where('code', '=', 'GPAL')
    .where('treatment', '<>', 'void')
    .execute();
  for (const { id, treatment: before, enrolled } of prepayments) {
    const treatment = enrolled ? 'equal' : 'debt';
    if (treatment !== before)
      await db.updateTable('payItems').set({ treatment, open: 1 }).where('id', '=', id).execute();
  }
}
