import { type BankFile, isInDoubt, type BankStatementRow, unknownStatuses } from '#formats/bank/statement';
import { daysBetween, type Day } from '#values/day';
import { formatMoney, negated } from '#values/hundredths';
import { counted, cleanText } from '#values/text';
import { requireRole } from '../../../access/actor.ts';
import type { Change, Context } from '../../../site/context.ts';
import { ADMINS } from '../../roles.ts';
import { checksNumbered } from '../register/store.ts';
import { type OpenException, openExceptions } from './exceptions.ts';
import { clearInBulk, matchNewItems, type NewItem, releaseItem, type BankPayment } from './matching.ts';
import {
  keepUnknownStatuses,
  passedOverWarnings,
  rowsOfOwnAccount,
  statusesToResolve,
} from './unposted-rows.ts';
import { keepStatementLines } from './statement-lines.ts';
import { sql } from 'kysely';
import { refuse } from '#values/refusal';
import { loadInBatches } from '../../queries.ts';
import { checkNumberText } from '../types.ts';

export interface Posted {
  reconciled: number;
  reversed: number;
  /** Posted before, from an overlapping file. */
  seen: number;
  /** Deposits, fees, unpaid checks and the like. */
  passedOver: number;
  /** Of those, the checks that may have been paid. */
  readonly inDoubt: number;
  exceptions: readonly OpenException[];
  readonly warnings: string[];
}

/** Past this many, the rest would not be read. */
const MOST_WARNINGS = 50;

/** A credit undoes the latest payment of that number and amount. Any other credit, such as a deposit slip, is left to a clerk. */
async function reverse(change: Change, credit: NewItem, posted: Posted): Promise<boolean> {
  const { db } = change;
  const paid = await db
    .selectFrom('bankItems')
    .selectAll()
    .where('bankNumber', '=', credit.bankNumber)
    .where('state', 'in', ['cleared', 'waiting', 'rejected'])
    .where('day', '<=', credit.day)
    .orderBy('id', 'desc')
    .execute();
  const alike = paid.filter(({ amount }) => amount === -credit.amount);
  // The bank gives back first what was refused or is in dispute.
  const item = alike.find(({ state }) => state !== 'cleared') ?? alike[0];
  if (!item) {
    posted.passedOver += 1;
    const [known] = await checksNumbered(change, [Number(credit.bankNumber)]);
    const what = `a credit of ${formatMoney(negated(credit.amount))} names check ${credit.bankNumber}`;
    if (known) posted.warnings.push(`Line ${credit.line}: ${what}, but no such payment of it was posted`);
    return false;
  }
  await releaseItem(change, item, 'reversed', 'Credited back by the bank', credit.day);
  await db
    .insertInto('bankItems')
    .values({ ...credit, number: item.number, state: 'reversal' })
    .execute();
  posted.reversed += 1;
  return true;
}

export const describePosted = ({
  reconciled,
  exceptions,
  reversed,
  seen,
  passedOver,
  inDoubt,
}: Posted): string =>
  [
    `${counted(reconciled, 'check')} reconciled`,
    counted(exceptions.length, 'exception'),
    ...(reversed > 0 ? [`${reversed} reversed`] : []),
    ...(seen > 0 ? [`${seen} seen before`] : []),
    `${counted(passedOver, 'other row')} passed over`,
    ...(inDoubt > 0 ? [`${inDoubt} of them in doubt`] : []),
  ].join(', ');

async function addFile({ db, actor, now }: Change, { name, digest, format }: BankFile): Promise<number> {
  const { id } = await db
    .insertInto('bankFiles')
    .values({ name, digest, format, day: now.day, userId: actor.userId })
    .returning('id')
    .executeTakeFirstOrThrow();
  return id;
}

export async function postBankFile(change: Change, file: BankFile): Promise<Posted> {
  requireRole(change.actor, ADMINS);
  const fileId = (await refuseIfPosted(change, file)) ?? (await addFile(change, file));
  const warnings = [...file.warnings];
  const rows = rowsOfOwnAccount(change, file);
  // Files often run from newest to oldest, but a payment comes before the credit that reverses it.
  const items = paymentsIn(rows)
    .map(({ line, bankNumber, day, amount }): NewItem => ({
      line,
      bankNumber,
      day,
      amount,
      fileId,
      number: null,
      state: 'waiting',
    }))
    .sort((a, b) => daysBetween(b.day, a.day) || Math.sign(b.amount) - Math.sign(a.amount));
  const fresh = await notYetPosted(change, items);
  const rest = await clearInBulk(change, fresh);
  const posted: Posted = {
    reconciled: fresh.length - rest.length,
    reversed: 0,
    seen: items.length - fresh.length,
    passedOver: file.rows.length - items.length,
    inDoubt: rows.filter(isInDoubt).length,
    exceptions: [],
    warnings,
  };
  const strayCredits = new Set<number>();
  const payments: NewItem[] = [];
  for (const each of rest) {
    if (each.amount >= 0) payments.push(each);
    else {
      posted.reconciled += await matchNewItems(change, payments.splice(0));
      if (!(await reverse(change, each, posted))) strayCredits.add(each.line);
    }
  }
  posted.reconciled += await matchNewItems(change, payments);
  for (const warning of await passedOverWarnings(change, file, rows)) warnings.push(warning);
  await keepUnknownStatuses(change, fileId, rows);
  const others = rows.filter((row) => (row.number === null ? !row.check : strayCredits.has(row.line)));
  await keepStatementLines(change, fileId, others);
  const unshown = warnings.splice(MOST_WARNINGS).length;
  if (unshown > 0) warnings.push(`${counted(unshown, 'more warning')} like these`);
  posted.exceptions = await openExceptions(change, { fileId });
  change.audit('import', `bank file ${file.name}`, describePosted(posted));
  return posted;
}

// What was posted before is not posted again.

const keyOf = ({ bankNumber, day, amount }: BankPayment): string => `${bankNumber} ${day} ${amount}`;
const undatedKeyOf = ({ bankNumber, amount }: BankPayment): string => `${bankNumber} ${amount}`;

/** The rows posted under these numbers. A check that came in as already cleared counts as one. */
function postedUnder({ db }: Context, payments: readonly BankPayment[]): Promise<BankPayment[]> {
  const items = db.selectFrom('bankItems');
  const clearing = items
    .select('id')
    .where('bankItems.number', '=', sql.ref<number>('checks.number'))
    .where('state', '=', 'cleared');
  return loadInBatches([...new Set(payments.map(({ bankNumber }) => bankNumber))], async (numbers) => {
    const posted = await items
      .select(['bankNumber', 'day', 'amount'])
      .where('bankNumber', 'in', numbers)
      .execute();
    const imported = await db
      .selectFrom('checks')
      .select(['number', 'clearedDate as day', 'amount'])
      .where('number', 'in', numbers.map(Number))
      .where(({ not, exists, eb }) => not(eb('clearedDate', 'is', null)).and(not(exists(clearing))))
      .$narrowType<{ day: Day }>()
      .execute();
    return [...posted, ...imported.map((check) => ({ ...check, bankNumber: checkNumberText(check.number) }))];
  });
}

/** The rows that are to be posted, with money paid out above zero. */
const paymentsIn = (rows: readonly BankStatementRow[]): (BankPayment & { line: number })[] =>
  rows
    .filter((row) => row.number !== null)
    .map(({ line, number, day, amount }) => ({ line, bankNumber: number, day, amount: negated(amount) }));

/** Each posted row accounts for one item of the same number, amount and date. Any further such item is new. */
async function notYetPosted<Item extends BankPayment>(
  context: Context,
  items: readonly Item[],
): Promise<Item[]> {
  const counts = new Map<string, number>();
  for (const key of (await postedUnder(context, items)).map(keyOf))
    counts.set(key, (counts.get(key) ?? 0) + 1);
  return items.filter((item) => {
    const left = counts.get(keyOf(item)) ?? 0;
    if (left > 0) counts.set(keyOf(item), left - 1);
    return left === 0;
  });
}

/**
 * Refuses a file that was imported before, unless wrong columns or an unknown status kept rows from being posted then.
 * In that case it gives the file's id.
 */
export async function refuseIfPosted(context: Context, file: BankFile): Promise<number | undefined> {
  const earlier = await context.db
    .selectFrom('bankFiles')
    .selectAll()
    .where('digest', '=', file.digest)
    .executeTakeFirst();
  if (!earlier) return undefined;
  const rows = paymentsIn(rowsOfOwnAccount(context, file));
  const posted = await postedUnder(context, rows);
  const [exact, undated] = [new Set(posted.map(keyOf)), new Set(posted.map(undatedKeyOf))];
  const reverses = (row: BankPayment): boolean =>
    undated.has(undatedKeyOf({ ...row, amount: negated(row.amount) }));
  const fresh = rows.filter((row) => !exact.has(keyOf(row)) && (row.amount > 0 || reverses(row)));
  const isAwaited = (await statusesToResolve(context)).some(
    ({ fileId, isPaid }) => isPaid && fileId === earlier.id,
  );
  // A payment that differs from a posted one only in its date means that another date column was read. Posting it would
  // raise a Duplicate.
  if ((fresh.length > 0 || isAwaited) && !fresh.some((row) => undated.has(undatedKeyOf(row))))
    return earlier.id;
  const [status] = unknownStatuses(file.rows);
  const more = status ? `. Explain "${cleanText(status)}" on SA.RC.BS` : `, as ${earlier.name}`;
  return refuse(`This file was already imported on ${earlier.day}${more}`, 'file');
}
