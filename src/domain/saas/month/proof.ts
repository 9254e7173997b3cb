// The proof of a bank statement against the books.
import { findRow } from '#db/rows';
import { addDays, type Day, endOfMonth, firstOfMonth } from '#values/day';
import { type Explanation, table } from '#values/explanation';
import { type Cents, cents, formatMoney, minus, plus, sum } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { isLineOf } from '../checks/bank/statement-lines.ts';
import { VIEWERS } from '../roles.ts';
import { BANK_FIGURES, type BankFigure, bankSide, reconcilingItems } from './bank-side.ts';
import { type BookFigure, bookSide, type Period } from './book-side.ts';
import { closedStatements, type Statement } from './closed-days.ts';

export interface Figures {
  readonly bank: Record<BankFigure, Cents>;
  /** The books' balance at the start. */
  readonly opening: Cents;
  readonly books: Record<BookFigure, Cents>;
}

export interface Proof extends Period, Figures {
  /** Undefined until its balance is typed. */
  readonly statement: Statement | undefined;
  /** The statement closed before it. The first month has none. */
  readonly previous: Statement | undefined;
  readonly adjustedBalance: Cents;
  readonly bookBalance: Cents;
  readonly difference: Cents;
  /** The statement's lines that nobody has explained. */
  readonly unexplained: number;
}

export const storedFigures = ({ figures }: Statement): Figures => JSON.parse(figures ?? '') as Figures;
export const bookBalanceOf = ({ opening, books }: Figures): Cents => plus(opening, sum(Object.values(books)));
export const adjusted = (balance: Cents, bank: Figures['bank']): Cents =>
  plus(balance, sum(Object.values(bank)));

/** The statement that waits to be closed, or else the end of the month after the last close, or of last month. */
export async function nextStatementDay(context: Context): Promise<Day> {
  const last = await context.db
    .selectFrom('statements')
    .selectAll()
    .orderBy('endDay', 'desc')
    .executeTakeFirst();
  if (!last) return addDays(firstOfMonth(context.now.day), -1);
  return last.closedBy ? endOfMonth(addDays(last.endDay, 1)) : last.endDay;
}

/** A statement begins where the last closed one ended, and the first on the first of its month. */
export async function periodEnding(context: Context, to: Day): Promise<Period & Pick<Proof, 'previous'>> {
  const closed = await closedStatements(context);
  const next = closed.find(({ endDay }) => endDay >= to);
  if (next && next.endDay !== to)
    refuse(`No statement ends on ${to}. The next closed one ends on ${next.endDay}`, 'to');
  const previous = closed.findLast(({ endDay }) => endDay < to);
  return { from: previous ? addDays(previous.endDay, 1) : firstOfMonth(to), to, previous };
}

/** The books start from the first statement's opening balance, less what was outstanding then. */
async function figure(
  context: Context,
  period: Period,
  previous?: Statement,
  typed?: Statement,
): Promise<Figures> {
  const opening = previous
    ? bookBalanceOf(storedFigures(previous))
    : adjusted(typed?.openingBalance ?? cents(0), await bankSide(context, addDays(period.from, -1)));
  return {
    bank: await bankSide(context, period.to),
    opening,
    books: await bookSide(context, period, previous),
  };
}

/** A closed month is given as it was closed. */
export async function proofOf(context: Context, to: Day): Promise<Proof> {
  const { db, actor } = context;
  requireRole(actor, VIEWERS);
  const { previous, ...period } = await periodEnding(context, to);
  const statement = await findRow(db, 'statements', { endDay: to });
  const figures = statement?.closedBy
    ? storedFigures(statement)
    : await figure(context, period, previous, statement);
  const { unexplained } = await db
    .selectFrom('statementLines')
    .select(({ fn }) => fn.countAll<number>().as('unexplained'))
    .where('kind', '=', 'new')
    .where(isLineOf(period))
    .executeTakeFirstOrThrow();
  const [adjustedBalance, bookBalance] = [
    adjusted(statement?.balance ?? cents(0), figures.bank),
    bookBalanceOf(figures),
  ];
  const difference = minus(adjustedBalance, bookBalance);
  return {
    ...period,
    ...figures,
    statement,
    previous,
    adjustedBalance,
    bookBalance,
    difference,
    unexplained,
  };
}

export async function explainBankFigure(
  context: Context,
  day: Day,
  figure: BankFigure,
): Promise<Explanation> {
  if (figure === 'outstanding')
    return [
      `Checks dated ${day} or earlier that the bank had not paid by then. A stopped, returned or expired check counts ` +
        'until its pay is backed out, escheated or cancelled. PF9 lists them.',
    ];
  const items = (await reconcilingItems(context, day)).filter((item) => item.figure === figure);
  const rows = items.map((item) => [
    item.day ?? '',
    item.reference,
    item.text.slice(0, 30),
    formatMoney(item.amount),
  ]);
  return items.length > 0
    ? [`${BANK_FIGURES[figure]} on ${day}:`, table(rows)]
    : [`There were none on ${day}.`];
}
