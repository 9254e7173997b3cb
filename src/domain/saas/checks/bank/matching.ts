// Matches the bank's payments with the register: each clears its check or raises exceptions.
import type { Selectable } from 'kysely';
import { findRows, findRowsBy } from '#db/rows';
import { inBatches, insertRows } from '#db/statements';
import type { ExceptionKind, Resolution, SaasCheckTables } from '#db/tables/saas-checks';
import { type Day, daysBetween } from '#values/day';
import { groupBy } from '#values/groups';
import type { Cents } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Change, Context } from '../../../site/context.ts';
import { OPEN } from '../register/moves.ts';
import {
  dropRequest,
  moveAll,
  moveCheck,
  carriesPayment,
  checkNumbered,
  checksNumbered,
  checksOfSamePayment,
  HAS_NO_EXCEPTION,
} from '../register/store.ts';
import { lateDays } from '../settings.ts';
import { type Check, checkNumberText, numbersOf } from '../types.ts';
import { undoSettlements } from './claims.ts';

export type BankItem = Selectable<SaasCheckTables['bankItems']>;
export type NewItem = Omit<BankItem, 'id'>;

/** Below zero it is a credit. */
export type BankPayment = Pick<BankItem, 'bankNumber' | 'day' | 'amount'>;

interface Candidate extends Pick<Check, 'number' | 'status' | 'amount' | 'issueDate'> {
  readonly frozenBy: number | undefined;
  /** The amounts of the bank's earlier payments of it that wait as exceptions. */
  readonly waiting: readonly Cents[];
}

/** What stands in the way of reconciling a payment by the bank with the check of its number. */
function exceptionsFor(paid: BankPayment, check: Candidate | undefined, lateDays: number): ExceptionKind[] {
  if (!check) return ['Missing'];
  if (check.status === 'Reconciled' || check.waiting.includes(paid.amount)) return ['Duplicate'];
  const frozen = check.frozenBy !== undefined && check.frozenBy !== check.number;
  const kinds: ExceptionKind[] = [];
  if (frozen || !OPEN.includes(check.status)) kinds.push('Status');
  if (paid.amount !== check.amount) kinds.push('Dollar/Amount');
  const age = daysBetween(check.issueDate, paid.day);
  if (age < 0 || age >= lateDays) kinds.push('Date');
  return kinds;
}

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

/** Adds some hundreds of payments, of which no two are of one check or its replacements. Gives how many cleared. */
async function matchLot(change: Change, lot: readonly NewItem[]): Promise<number> {
  const { db } = change;
  const checks = await checksNumbered(
    change,
    lot.map(({ bankNumber }) => Number(bankNumber)),
  );
  const checkOf = new Map(checks.map((check) => [check.number, check]));
  const waiting = groupBy(
    await findRows(db, 'bankItems', { number: numbersOf(checks), state: 'waiting' }),
    ({ number }) => number,
  );
  const judged = lot.map((item) => {
    const check = checkOf.get(Number(item.bankNumber));
    const amounts = (check && waiting.get(check.number))?.map(({ amount }) => amount) ?? [];
    const kinds = exceptionsFor(item, check && { waiting: amounts, ...check }, change.setting(lateDays));
    return { row: { ...item, number: check?.number ?? null }, kinds };
  });
  const added = await db
    .insertInto('bankItems')
    .values(judged.map(({ row }) => row))
    .returningAll()
    .execute();
  const itemOf = new Map(added.map((item) => [item.bankNumber, item]));
  const exceptions = [];
  let cleared = 0;
  for (const {
    row: { bankNumber: checkNumber, number },
    kinds,
  } of judged) {
    const item = itemOf.get(checkNumber) as BankItem;
    for (const kind of kinds) exceptions.push({ itemId: item.id, kind, checkNumber, number });
    if (number === null || kinds.length > 0) continue;
    await clearItem(change, item, number);
    cleared += 1;
  }
  await insertRows(db, 'bankExceptions', exceptions);
  return cleared;
}

/** Adds payments and matches them, as `matchItem` would one after another. Gives how many cleared. */
export async function matchNewItems(change: Change, items: readonly NewItem[]): Promise<number> {
  let cleared = 0;
  for (const batch of inBatches(items)) {
    const numbers = batch.map(({ bankNumber }) => Number(bankNumber));
    const checks = await findRowsBy(change.db, 'checks', 'number', numbers);
    const lot = new Map<number, NewItem>();
    for (const item of batch) {
      const first = checks.get(Number(item.bankNumber))?.originalNumber ?? Number(item.bankNumber);
      if (lot.has(first)) {
        cleared += await matchLot(change, [...lot.values()]);
        lot.clear();
      }
      lot.set(first, item);
    }
    cleared += await matchLot(change, [...lot.values()]);
  }
  return cleared;
}

/** Once a check's first payment is rejected or reversed, the next is no longer a Duplicate, and is matched again. */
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
  await undoSettlements(change, item, day ?? change.now.day);
  if (resolution === 'renumbered') await setState(change, item, { state: 'waiting', number: null });
  else await setState(change, item, { state: resolution });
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

type UndisputedCheck = Pick<Check, 'number' | 'status' | 'priorStatus' | 'amount' | 'issueDate'>;

/** The items' checks that replace none and have no exception. It reads few columns, since the write lock is held. */
async function undisputed({ db }: Change, items: readonly NewItem[]): Promise<Map<number, UndisputedCheck>> {
  const numbers = items.map(({ bankNumber }) => Number(bankNumber));
  const checks = await db
    .selectFrom('checks')
    .select(['number', 'status', 'priorStatus', 'amount', 'issueDate'])
    .where('number', 'in', numbers)
    .where('replaces', 'is', null)
    .where(HAS_NO_EXCEPTION)
    .execute();
  return new Map(checks.map((check) => [check.number, check]));
}

/**
 * Nearly every payment is the only one of an open check that was never replaced, and those are cleared together.
 * Gives the items that are left to be matched one by one.
 */
export async function clearInBulk(change: Change, items: readonly NewItem[]): Promise<NewItem[]> {
  const late = change.setting(lateDays);
  const alone = [...groupBy(items, ({ bankNumber }) => bankNumber).values()]
    .filter(([{ amount }, another]) => amount > 0 && !another)
    .flat();
  const cleared = new Set<NewItem>();
  for (const lot of inBatches(alone)) {
    const checkOf = await undisputed(change, lot);
    const agreeing = lot.flatMap((item) => {
      const check = checkOf.get(Number(item.bankNumber));
      const agrees =
        check && exceptionsFor(item, { ...check, frozenBy: undefined, waiting: [] }, late).length === 0;
      return agrees ? [{ ...check, item }] : [];
    });
    for (const [day, paid] of groupBy(agreeing, ({ item }) => item.day))
      await moveAll(change, 'clear', paid, { day });
    const rows = agreeing.map(({ item, number }): NewItem => ({ ...item, number, state: 'cleared' }));
    await insertRows(change.db, 'bankItems', rows);
    for (const { item } of agreeing) cleared.add(item);
  }
  return items.filter((item) => !cleared.has(item));
}
