// What becomes of one payment by the bank.
import type { Selectable } from 'kysely';
import type { ExceptionKind, Resolution, SaasCheckTables } from '#db/tables/saas-checks';
import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import type { Change, Context } from '../../../site/context.ts';
import { dropRequest, moveCheck } from '../register/record.ts';
import { carriesPayment, checkNumbered, checksNumbered, checksOfSamePayment } from '../register/standing.ts';
import { lateDays } from '../settings.ts';
import { checkNumberText } from '../types.ts';
import { exceptionsFor } from './match.ts';

export type BankItem = Selectable<SaasCheckTables['bankItems']>;
export type NewItem = Omit<BankItem, 'id'>;

async function setState({ db }: Change, { id }: BankItem, changes: Partial<BankItem>): Promise<void> {
  await db.updateTable('bankItems').set(changes).where('id', '=', id).execute();
}

export function itemsOfCheck({ db }: Context, number: number): Promise<BankItem[]> {
  return db.selectFrom('bankItems').selectAll().where('number', '=', number).orderBy('id').execute();
}

/** Resolves the item's open exceptions, or one of them. */
export async function closeExceptions(
  { db, actor, now }: Change,
  item: BankItem,
  resolution: Resolution,
  reason: string,
  only?: number,
): Promise<void> {
  await db
    .updateTable('bankExceptions')
    .set({ resolution, reason, resolvedBy: actor.userId, resolvedDay: now.day })
    .where('itemId', '=', item.id)
    .where('resolution', 'is', null)
    .$if(only !== undefined, (query) => query.where('id', '=', only ?? 0))
    .execute();
}

/** Reconciles the check as paid by this item. Any replacement of it is void, so that nothing is paid twice. */
export async function clearItem(change: Change, item: BankItem, number: number, reason = ''): Promise<void> {
  const check = await checkNumbered(change, number);
  const carrier = (await checksOfSamePayment(change, check)).find(carriesPayment);
  const reject = 'Reject this and claim it from the bank';
  if (!carrier || check.status === 'Void')
    refuse(`Check ${checkNumberText(number)} is void for good. ${reject}`);
  if (carrier.status === 'Reconciled')
    refuse(`Check ${checkNumberText(carrier.number)} has paid this. ${reject}`);
  if (carrier.number !== number) await moveCheck(change, 'supersede', carrier, { reference: number });
  await dropRequest(change, carrier.request);
  await moveCheck(change, 'clear', check, { day: item.day, reason });
  await setState(change, item, { state: 'cleared', number });
}

/** Takes the item to be a payment of the check with this number. Gives the exceptions that it raises. */
export async function matchItem(
  change: Change,
  item: BankItem,
  checkNumber: string,
): Promise<ExceptionKind[]> {
  const [check] = await checksNumbered(change, [Number(checkNumber)]);
  const others = check ? await itemsOfCheck(change, check.number) : [];
  const waiting = others
    .filter(({ id, state }) => id < item.id && state === 'waiting')
    .map(({ amount }) => amount);
  const kinds = exceptionsFor(item, check && { ...check, waiting }, change.setting(lateDays));
  if (check && kinds.length === 0) await clearItem(change, item, check.number);
  else {
    const number = check?.number ?? null;
    await setState(change, item, { state: 'waiting', number });
    const rows = kinds.map((kind) => ({ itemId: item.id, kind, checkNumber, number }));
    await change.db.insertInto('bankExceptions').values(rows).execute();
  }
  return kinds;
}

/** A payment that was a Duplicate only of one that no longer stands is matched afresh. */
async function promoteDuplicate(change: Change, number: number): Promise<void> {
  const duplicates = await change.db
    .selectFrom('bankExceptions')
    .select('itemId')
    .where('number', '=', number)
    .where('kind', '=', 'Duplicate')
    .where('resolution', 'is', null)
    .execute();
  const waiting = (await itemsOfCheck(change, number)).filter(({ state }) => state === 'waiting');
  const [next] = waiting;
  const onlyDuplicates = waiting.every(({ id }) => duplicates.some(({ itemId }) => itemId === id));
  if (!next || !onlyDuplicates || (await checkNumbered(change, number)).status === 'Reconciled') return;
  await closeExceptions(change, next, 'renumbered', 'The earlier payment no longer stands');
  await matchItem(change, next, checkNumberText(number));
}

/** The item no longer counts as a payment of its check, which stands again as it did before. */
export async function releaseItem(
  change: Change,
  item: BankItem,
  resolution: Exclude<Resolution, 'reconciled'>,
  reason: string,
  day?: Day,
): Promise<void> {
  await closeExceptions(change, item, resolution, reason);
  await setState(
    change,
    item,
    resolution === 'renumbered' ? { state: 'waiting', number: null } : { state: resolution },
  );
  if (item.number === null) return;
  if (item.state === 'cleared')
    await moveCheck(change, 'reverse', await checkNumbered(change, item.number), { reason, day });
  await promoteDuplicate(change, item.number);
}

/** The bank paid these numbers before the register had them. Until matched, such a check would look uncashed. */
export async function matchMissing(change: Change, numbers: readonly number[]): Promise<void> {
  const items = await change.db
    .selectFrom('bankExceptions')
    .innerJoin('bankItems', 'bankItems.id', 'itemId')
    .selectAll('bankItems')
    .select('checkNumber')
    .where('resolution', 'is', null)
    .where('checkNumber', 'in', numbers.map(checkNumberText))
    .where('kind', '=', 'Missing')
    .execute();
  for (const { checkNumber, ...item } of items.sort((first, second) => first.id - second.id)) {
    await closeExceptions(change, item, 'renumbered', 'The check was imported');
    const [check] = await checksNumbered(change, [Number(checkNumber)]);
    const sameClearing = check?.clearedDate === item.day && check.amount === item.amount;
    if (sameClearing && (await itemsOfCheck(change, check.number)).length === 0)
      await setState(change, item, { state: 'cleared', number: check.number });
    else await matchItem(change, item, checkNumber);
  }
}
