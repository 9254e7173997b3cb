// The lines of the bank's statement that are no checks. Nothing is booked by a guess: a clerk says what each one is.
import { type Expression, sql, type SqlBool } from 'kysely';
import { deleteRows, findRow, findRows, insertNumbered, type Row, updateRows } from '#db/rows';
import { insertRows } from '#db/statements';
import type { BookedKind, StatementLineKind } from '#db/tables/saas-ledger';
import type { BankStatementRow } from '#formats/bank/statement';
import { saysAchReturn } from '#formats/bank/wording';
import { type Day, earlier, later } from '#values/day';
import { groupBy } from '#values/groups';
import { type Cents, formatMoney, negated } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requirePerson, requireRole } from '../../../access/actor.ts';
import type { Change, Context, Slice } from '../../../site/context.ts';
import { type Account, accountToCharge } from '../../ledger/accounts.ts';
import { postJournal } from '../../ledger/events.ts';
import { firstOpenDay, requireOpenDay } from '../../month/closed-days.ts';
import { type DateRange, within } from '../../queries.ts';
import { ADMINS, VIEWERS } from '../../roles.ts';
import { matchStatementLines } from './statement-matching.ts';

export type StatementLine = Row<'statementLines'>;

export const LINE_KINDS: Readonly<Record<StatementLineKind, string>> = {
  new: 'To explain',
  'unknown return': 'Exception',
  deposit: 'Deposit',
  interest: 'Interest',
  fee: 'Fee',
  other: 'Other',
  ach: 'ACH sent',
  return: 'ACH return',
  refund: 'Claim refund',
  ignored: 'Left out',
};

const USUAL_ACCOUNTS = { deposit: 'funding', interest: 'interest', fee: 'bankFees' } as const;
const LONGEST_TEXT = 80;

/** A line of the same date and amount as a stored one is that line again, up to the number of such lines stored. */
export async function keepStatementLines(
  change: Change,
  fileId: number,
  rows: readonly BankStatementRow[],
): Promise<void> {
  const { db } = change;
  const lines = rows.flatMap(({ line, day, amount, text, isAchReturn }) => {
    if (!day || !amount) return [];
    const isReturn = amount > 0 && (isAchReturn === true || saysAchReturn(text));
    const kind = isReturn ? ('unknown return' as const) : ('new' as const);
    return [{ fileId, line, bankDay: day, amount, text: text.slice(0, LONGEST_TEXT), kind }];
  });
  if (lines.length === 0) return;
  const days = lines.map(({ bankDay }) => bankDay);
  const range = { from: days.reduce(earlier), to: days.reduce(later) };
  const keyOf = ({ bankDay, amount }: Pick<StatementLine, 'bankDay' | 'amount'>): string =>
    `${bankDay} ${amount}`;
  const stored = await db.selectFrom('statementLines').selectAll().where(within('bankDay', range)).execute();
  const storedOf = groupBy(stored, keyOf);
  const fresh = new Set(lines.filter((line) => !storedOf.get(keyOf(line))?.pop()));

  for (const deposit of await findRows(db, 'statementLines', { bankDay: null }, 'id')) {
    const arrival = [...fresh].find(
      ({ kind, amount, bankDay }) =>
        kind === 'new' && amount === deposit.amount && bankDay >= (deposit.bookDay ?? bankDay),
    );
    if (!arrival) continue;
    fresh.delete(arrival);
    await updateRows(db, 'statementLines', { id: deposit.id }, { bankDay: arrival.bankDay });
  }
  await insertRows(db, 'statementLines', [...fresh]);
  await matchStatementLines(change, range.from);
}

/** A statement must explain the lines of its own days, and those carried into it from a closed month. */
export const isLineOf = (range: DateRange): Expression<SqlBool> =>
  sql`(${within('bankDay', range)} or ("carriedTo" is not null and ${within('carriedTo', range)}))`;

/** The deposits in transit, and then the lines of these days by date. */
export async function statementLines(
  { db, actor }: Context,
  range: DateRange,
  { offset, limit }: Slice,
): Promise<StatementLine[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('statementLines')
    .selectAll()
    .where((where) => where.or([isLineOf(range), where('bankDay', 'is', null)]))
    .orderBy(({ fn, val }) => fn.coalesce('bankDay', val('')))
    .orderBy('id')
    .limit(limit)
    .offset(offset)
    .execute();
}

async function lineToChange({ db, actor }: Change, id: number): Promise<StatementLine> {
  requirePerson(actor, ADMINS);
  return (await findRow(db, 'statementLines', { id })) ?? refuse('This line was removed meanwhile');
}

function audit(change: Change, action: string, line: StatementLine, what: string): void {
  change.audit(action, `statement line ${line.id}`, `${formatMoney(line.amount)} ${line.text}: ${what}`);
}

function journal(
  change: Change,
  line: StatementLine,
  credit: Account,
  day: Day,
  amount: Cents,
): Promise<void> {
  const about = { kind: 'statement', reference: String(line.id), memo: line.text } as const;
  return postJournal(change, [{ ...about, day, debit: 'bank', credit, amount }]);
}

export interface Booking {
  readonly kind: BookedKind;
  /** A ledger account's number. Each kind but `other` has a usual one. */
  readonly account?: string | null;
}

async function book(
  change: Change,
  line: StatementLine,
  day: Day,
  { kind, account }: Booking,
): Promise<void> {
  if (kind !== 'other' && kind !== 'fee' && line.amount < 0)
    refuse(`This money left the account, so it is no ${kind}`, 'command');
  await requireOpenDay(change, day, 'command');
  const charged = account
    ? await accountToCharge(change, account)
    : kind === 'other'
      ? refuse('Enter the account', 'account')
      : USUAL_ACCOUNTS[kind];
  await updateRows(change.db, 'statementLines', { id: line.id }, { kind, account: charged, bookDay: day });
  await journal(change, line, charged, day, line.amount);
  audit(change, 'book', line, `${kind} on ${day}`);
}

/** `ignored` is for a line that is no transaction, such as a balance, or that the books have in another form. */
export async function explainLine(change: Change, id: number, as: Booking | 'ignored'): Promise<void> {
  const line = await lineToChange(change, id);
  if (line.kind === 'unknown return') refuse('This line is an exception. Resolve it on SA.RC.EX', 'command');
  if (line.kind !== 'new' || !line.bankDay) return refuse('This line is explained. U undoes that', 'command');
  if (as !== 'ignored') return book(change, line, line.carriedTo ?? line.bankDay, as);
  await updateRows(change.db, 'statementLines', { id }, { kind: as });
  audit(change, 'ignore', line, 'left out');
}

export interface TypedLine {
  /** Null for an ACH batch, a return or a refund, which is then matched with the books. */
  readonly kind: BookedKind | null;
  readonly account?: string | null;
  readonly day: Day;
  /** Below zero when money left the account. A fee always leaves it. */
  readonly amount: Cents;
  readonly text: string;
  readonly inTransit?: boolean;
}

/** For a bank whose file lists only checks, and for a deposit that is on no statement yet. */
export async function addLine(change: Change, typed: TypedLine): Promise<StatementLine> {
  const { kind, account, day, text, inTransit } = typed;
  requirePerson(change.actor, ADMINS);
  if (typed.amount === 0) refuse('Enter an amount other than zero', 'amount');
  if (inTransit && kind !== 'deposit') refuse('Only a deposit can be in transit', 'inTransit');
  await requireOpenDay(change, day);
  const amount = kind === 'fee' && typed.amount > 0 ? negated(typed.amount) : typed.amount;
  const id = await insertNumbered(change.db, 'statementLines', { bankDay: day, amount, text, kind: 'new' });
  const line = await lineToChange(change, id);
  audit(change, 'add', line, `dated ${day}`);
  await (kind ? book(change, line, day, { kind, account }) : matchStatementLines(change, day));
  if (inTransit) await updateRows(change.db, 'statementLines', { id }, { bankDay: null });
  return lineToChange(change, id);
}

export async function depositArrived(change: Change, id: number, bankDay: Day): Promise<void> {
  const line = await lineToChange(change, id);
  if (line.bankDay || !line.bookDay) return refuse('This line is no deposit in transit');
  if (bankDay < line.bookDay) refuse(`The deposit was made on ${line.bookDay}`, 'day');
  await requireOpenDay(change, bankDay);
  await updateRows(change.db, 'statementLines', { id }, { bankDay });
  audit(change, 'change', line, `reached the bank on ${bankDay}`);
}

/** A line from a file is to be explained again, and one that was typed is removed. Its journal is reversed. */
export async function undoLine(change: Change, id: number): Promise<void> {
  const { db } = change;
  const line = await lineToChange(change, id);
  if (line.kind === 'unknown return') refuse('This line is an exception. Resolve it on SA.RC.EX', 'command');
  const firstOpen = await firstOpenDay(change);
  if (firstOpen && line.bankDay && (line.carriedTo ?? line.bankDay) < firstOpen)
    refuse(`The books are closed before ${firstOpen}`, 'command');
  if (line.account && line.bookDay)
    await journal(change, line, line.account as Account, line.bookDay, negated(line.amount));
  await deleteRows(db, 'statementMatches', { lineId: id });
  if (line.fileId === null) await deleteRows(db, 'statementLines', { id });
  else await updateRows(db, 'statementLines', { id }, { kind: 'new', account: null, bookDay: null });
  audit(change, 'undo', line, line.kind);
}

/** The credit is no returned payment. Gives the message to show. */
export async function rejectReturn(change: Change, id: number, reason: string): Promise<string> {
  const line = await lineToChange(change, id);
  if (line.kind !== 'unknown return') refuse('This exception is already resolved');
  const firstOpen = await firstOpenDay(change);
  const carriedTo = firstOpen && line.bankDay && line.bankDay < firstOpen ? firstOpen : null;
  await updateRows(change.db, 'statementLines', { id }, { kind: 'new', carriedTo });
  audit(change, 'reject', line, `no return. ${reason}`);
  return 'The exception is rejected. Book the credit on SA.RC.SL';
}
