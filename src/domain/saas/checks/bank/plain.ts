// Nearly every payment is the only one of an open check that was never replaced. Those are reconciled in bulk.
import { inBatches } from '#db/batches';
import { insertRows } from '#db/insert-rows';
import { groupBy } from '#values/groups';
import type { Change } from '../../../site/context.ts';
import { moveAll } from '../register/record.ts';
import { lateDays } from '../settings.ts';
import type { Check } from '../types.ts';
import type { NewItem } from './items.ts';
import { exceptionsFor } from './match.ts';

type PlainCheck = Pick<Check, 'number' | 'status' | 'priorStatus' | 'amount' | 'issueDate'>;

/** Of these checks, those that replace none and have no exception. Only what is needed, since the write lock is held. */
async function undisputed({ db }: Change, numbers: readonly number[]): Promise<Map<number, PlainCheck>> {
  const disputed = db.selectFrom('bankExceptions').select('id').where('resolution', 'is', null);
  const checks = await db
    .selectFrom('checks')
    .select(['number', 'status', 'priorStatus', 'amount', 'issueDate'])
    .where('number', 'in', numbers)
    .where('replaces', 'is', null)
    .where(({ not, exists, ref }) =>
      not(exists(disputed.where('bankExceptions.number', '=', ref('checks.number')))),
    )
    .execute();
  return new Map(checks.map((check) => [check.number, check]));
}

/** Gives the items that are left to be matched one by one. */
export async function clearPlain(change: Change, items: readonly NewItem[]): Promise<NewItem[]> {
  const late = change.setting(lateDays);
  const alone = [...groupBy(items, ({ bankNumber }) => bankNumber).values()]
    .filter(([{ amount }, another]) => amount > 0 && !another)
    .flat();
  const cleared = new Set<NewItem>();
  for (const lot of inBatches(alone)) {
    const checkOf = await undisputed(
      change,
      lot.map(({ bankNumber }) => Number(bankNumber)),
    );
    const plain = lot.flatMap((item) => {
      const check = checkOf.get(Number(item.bankNumber));
      const agrees =
        check && exceptionsFor(item, { ...check, frozenBy: undefined, waiting: [] }, late).length === 0;
      return agrees ? [{ item, check }] : [];
    });
    for (const [day, paid] of groupBy(plain, ({ item }) => item.day))
      await moveAll(
        change,
        'clear',
        paid.map(({ check }) => check),
        { day },
      );
    const rows = plain.map(({ item, check }): NewItem => ({
      ...item,
      number: check.number,
      state: 'cleared',
    }));
    await insertRows(change.db, 'bankItems', rows);
    for (const { item } of plain) cleared.add(item);
  }
  return items.filter((item) => !cleared.has(item));
}
