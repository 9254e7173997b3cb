import { inBatches } from '#db/batches';
import type { BankFile, CheckRow } from '#formats/bank/statement';
import { groupBy } from '#values/groups';
import { formatMoney, negated } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { requireRole } from '../../../access/actor.ts';
import type { Change, Context } from '../../../site/context.ts';
import { ADMINS } from '../../roles.ts';
import { bankAccountNumber } from '../../settings.ts';
import { moveAll } from '../register/record.ts';
import { checksNumbered } from '../register/standing.ts';
import { lateDays } from '../settings.ts';
import { type OpenException, openExceptions } from './exceptions.ts';
import { type BankItem, matchItem, releaseItem } from './items.ts';
import { exceptionsFor } from './match.ts';

export interface Posted {
  reconciled: number;
  reversed: number;
  /** Posted before, from an overlapping file. */
  seen: number;
  /** Deposits, fees and the like. */
  passedOver: number;
  exceptions: readonly OpenException[];
  readonly warnings: string[];
}

type NewItem = Omit<BankItem, 'id'>;

const keyOf = ({ bankNumber, day, amount }: NewItem): string => `${bankNumber} ${day} ${amount}`;
const bareAccount = (account: string): string => account.replace(/\D/g, '').replace(/^0+/, '');

export async function refuseIfPosted({ db }: Context, { digest }: BankFile): Promise<void> {
  const posted = await db.selectFrom('bankFiles').selectAll().where('digest', '=', digest).executeTakeFirst();
  if (posted) refuse(`This file was already imported on ${posted.day}, as ${posted.name}`, 'file');
}

/** A file may hold several accounts, whose check numbers overlap. */
function ownChecks(context: Context, file: BankFile, warnings: string[]): CheckRow[] {
  const checks = file.rows.filter((row) => row.number !== null);
  const own = bareAccount(context.setting(bankAccountNumber) ?? '');
  const named = new Set(file.rows.flatMap(({ account }) => (account ? bareAccount(account) : [])));
  // Banks mask all but the last digits, or put the branch in front.
  const isOwn = (account: string): boolean =>
    named.has(own)
      ? account === own
      : Math.min(account.length, own.length) >= 4 && (own.endsWith(account) || account.endsWith(own));
  if ([...named].some(isOwn)) return checks.filter(({ account }) => !account || isOwn(bareAccount(account)));
  if (checks.length > 0 && named.size > (own ? 0 : 1))
    warnings.push('No account in the file is that of bank.account-number, so all its checks are taken');
  return checks;
}

/** Nothing can be matched with these, but a clerk should look at the bank's image of them. */
function unnumbered({ rows }: BankFile): string[] {
  return rows.flatMap(({ line, number, amount, text }) =>
    number === null && amount && amount < 0 && /^(check|cheque)( paid)?$/i.test(text)
      ? `Line ${line}: a check for ${formatMoney(negated(amount))} has no number, and is passed over`
      : [],
  );
}

async function unseen({ db }: Change, items: readonly NewItem[]): Promise<NewItem[]> {
  const posted = new Map<string, number>();
  for (const numbers of inBatches([...new Set(items.map(({ bankNumber }) => bankNumber))])) {
    for (const item of await db
      .selectFrom('bankItems')
      .selectAll()
      .where('bankNumber', 'in', numbers)
      .execute())
      posted.set(keyOf(item), (posted.get(keyOf(item)) ?? 0) + 1);
  }
  return items.filter((item) => {
    const left = posted.get(keyOf(item)) ?? 0;
    posted.set(keyOf(item), left - 1);
    return left <= 0;
  });
}

/** Nearly every payment is of an open check that was never replaced. Those are reconciled in bulk; gives the rest. */
async function clearPlain(change: Change, items: readonly NewItem[]): Promise<NewItem[]> {
  const cleared = new Set<NewItem>();
  const alone = [...groupBy(items, ({ bankNumber }) => bankNumber).values()].filter(
    (group) => group.length === 1,
  );
  for (const lot of inBatches(alone.flat().filter(({ amount }) => amount > 0))) {
    const checks = await checksNumbered(
      change,
      lot.map(({ bankNumber }) => Number(bankNumber)),
    );
    const checkOf = new Map(checks.map((check) => [check.number, check]));
    const plain = lot.flatMap((item) => {
      const check = checkOf.get(Number(item.bankNumber));
      if (!check || check.replaces !== null || check.frozenBy !== undefined) return [];
      return exceptionsFor(item, { ...check, waiting: [] }, change.setting(lateDays)).length > 0
        ? []
        : [{ item, check }];
    });
    for (const [day, paid] of groupBy(plain, ({ item }) => item.day)) {
      await moveAll(
        change,
        'clear',
        paid.map(({ check }) => check),
        { day },
      );
      const rows = paid.map(({ item, check }) => ({
        ...item,
        number: check.number,
        state: 'cleared' as const,
      }));
      await change.db.insertInto('bankItems').values(rows).execute();
    }
    for (const { item } of plain) cleared.add(item);
  }
  return items.filter((item) => !cleared.has(item));
}

/** A credit undoes the latest payment of that number and amount. Any other credit, such as a deposit slip, is none of ours. */
async function reverse(change: Change, credit: NewItem, posted: Posted): Promise<void> {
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
    return;
  }
  await releaseItem(change, item, 'reversed', 'Credited back by the bank', credit.day);
  await db
    .insertInto('bankItems')
    .values({ ...credit, number: item.number, state: 'reversal' })
    .execute();
  posted.reversed += 1;
}

export const describePosted = ({ reconciled, exceptions, reversed, seen, passedOver }: Posted): string =>
  [
    `${counted(reconciled, 'check')} reconciled`,
    counted(exceptions.length, 'exception'),
    ...(reversed > 0 ? [`${reversed} reversed`] : []),
    ...(seen > 0 ? [`${seen} seen before`] : []),
    `${counted(passedOver, 'other row')} passed over`,
  ].join(', ');

export async function postBankFile(change: Change, file: BankFile): Promise<Posted> {
  const { db, actor, now } = change;
  requireRole(actor, ADMINS);
  await refuseIfPosted(change, file);
  const { name, digest, format } = file;
  const { id: fileId } = await db
    .insertInto('bankFiles')
    .values({ name, digest, format, day: now.day, userId: actor.userId })
    .returning('id')
    .executeTakeFirstOrThrow();

  const warnings = [...file.warnings, ...unnumbered(file)];
  // Files often run from newest to oldest, but a payment comes before the credit that reverses it.
  const items = ownChecks(change, file, warnings)
    .map(({ line, number: bankNumber, day, amount }): NewItem => ({
      fileId,
      line,
      bankNumber,
      day,
      amount: negated(amount),
      number: null,
      state: 'waiting',
    }))
    .sort((a, b) => a.day.localeCompare(b.day) || Math.sign(b.amount) - Math.sign(a.amount));
  const fresh = await unseen(change, items);
  const rest = await clearPlain(change, fresh);
  const posted: Posted = {
    reconciled: fresh.length - rest.length,
    reversed: 0,
    seen: items.length - fresh.length,
    passedOver: file.rows.length - items.length,
    exceptions: [],
    warnings,
  };
  for (const each of rest) {
    if (each.amount < 0) await reverse(change, each, posted);
    else {
      const item = await db.insertInto('bankItems').values(each).returningAll().executeTakeFirstOrThrow();
      if ((await matchItem(change, item, item.bankNumber)).length === 0) posted.reconciled += 1;
    }
  }
  posted.exceptions = await openExceptions(change, { fileId });
  change.audit('import', `bank file ${name}`, describePosted(posted));
  return posted;
}
