// What the books say went into and out of the bank account. Each amount is signed as it is added to their balance.
import { type Expression, sql } from 'kysely';
import { addDays, type Day, later } from '#values/day';
import { type Cents, cents, minus, negated, plus, sumOf } from '#values/hundredths';
import type { Context } from '../../site/context.ts';
import { achMovements } from '../ach/movements.ts';
import { WAS_IMPORTED_VOID_OR_REISSUED } from '../checks/checks-by-date.ts';
import { journalEvents } from '../ledger/events.ts';
import { isWithin, within } from '../queries.ts';
import { totalAmount } from '../types.ts';
import { VOIDS_FOR_GOOD } from './bank-side.ts';
import type { Statement } from './closed-days.ts';

export const BOOK_FIGURES = {
  deposits: 'Deposits',
  interest: 'Interest',
  issued: 'Checks issued',
  voided: 'Checks void for good',
  sent: 'ACH sent',
  returned: 'ACH returned',
  fees: 'Fees',
  writtenOff: 'Claims written off',
  other: 'Other entries',
} as const;

export type BookFigure = keyof typeof BOOK_FIGURES;

export interface Period {
  readonly from: Day;
  readonly to: Day;
}

type Marks = Pick<Statement, 'lastCheckEvent' | 'lastAchEntry' | 'returnedToDate'>;

const TOTAL = sql<Cents>`coalesce(sum("amount"), 0)`.as('total');

async function totalOf(query: { executeTakeFirstOrThrow(): Promise<{ total: Cents }> }): Promise<Cents> {
  return (await query.executeTakeFirstOrThrow()).total;
}

/** A replacement pays nothing more, so only a payment's first check counts. */
async function checksIssued({ db }: Context, period: Period, previous?: Marks): Promise<Cents> {
  const firsts = db
    .selectFrom('checks')
    .select(TOTAL)
    .where('replaces', 'is', null)
    .where(({ not }) => not(WAS_IMPORTED_VOID_OR_REISSUED));
  const dated = await totalOf(firsts.where(within('issueDate', period)));
  if (!previous) return dated;
  const events = db.selectFrom('checkEvents').select('checkEvents.number');
  const mark = previous.lastCheckEvent ?? 0;
  const own = (table: 'checkEvents' | 'bankItems'): Expression<boolean> =>
    sql`${sql.ref(`${table}.number`)} = "checks"."number"`;
  const paidHere = db
    .selectFrom('bankItems')
    .select('id')
    .where(own('bankItems'))
    .where('state', '=', 'cleared');
  const backdated = firsts
    .where('number', 'in', events.where('id', '>', mark).where('move', 'in', ['issue', 'import']))
    .where('issueDate', '<', period.from)
    .where(({ not, exists }) => not(exists(events.where(own('checkEvents')).where('id', '<=', mark))))
    // A check that was imported as paid before this month is already in the opening balance.
    .where((where) =>
      where('status', '!=', 'Reconciled').or('clearedDate', '>=', period.from).or(where.exists(paidHere)),
    );
  return plus(dated, await totalOf(backdated));
}

/** A check that is voided before its date comes back on that date. */
async function checksVoided({ db }: Context, period: Period): Promise<Cents> {
  const voids = await db
    .selectFrom('checks')
    .innerJoin('checkEvents', 'checkEvents.number', 'checks.number')
    .innerJoin('checks as first', 'first.number', 'checks.originalNumber')
    .select(['day', 'first.issueDate', 'checks.amount'])
    .where('checks.status', '=', 'Void')
    .where('move', 'in', VOIDS_FOR_GOOD)
    .where((where) => where('day', '>=', period.from).or('first.issueDate', '>=', period.from))
    .execute();
  return totalAmount(voids.filter(({ day, issueDate }) => isWithin(later(day, issueDate), period)));
}

async function achSent(context: Context, period: Period, previous?: Marks): Promise<Cents> {
  const dated = totalAmount((await achMovements(context, period)).left);
  if (!previous) return dated;
  const backdated = context.db
    .selectFrom('achEntries')
    .select(TOTAL)
    .where('id', '>', previous.lastAchEntry ?? 0)
    .where('fileId', 'is not', null)
    // The expression keeps the date's index from being used, so that the search goes by id and not through all earlier
    // dates.
    .where(sql`"effectiveDate" || ''`, '<', period.from);
  return plus(dated, await totalOf(backdated));
}

function returnedThrough({ db }: Context, day: Day): Promise<Cents> {
  const entries = db.selectFrom('achEntries').select(TOTAL);
  return totalOf(entries.where('owedFrom', '<=', day).where('fileId', 'is not', null));
}

/** Where the books stand now. A close stores this, so that later entries with earlier dates count in the next month. */
export async function marksAt(context: Context, day: Day): Promise<Marks> {
  const lastId = async (table: 'checkEvents' | 'achEntries'): Promise<number> =>
    (await context.db.selectFrom(table).select('id').orderBy('id', 'desc').limit(1).executeTakeFirst())?.id ??
    0;
  return {
    lastCheckEvent: await lastId('checkEvents'),
    lastAchEntry: await lastId('achEntries'),
    returnedToDate: await returnedThrough(context, day),
  };
}

const JOURNALLED: Readonly<Record<string, BookFigure>> = {
  funding: 'deposits',
  interest: 'interest',
  bankFees: 'fees',
  bankLosses: 'writtenOff',
};

/** Checks and ACH count on their own dates. What was entered since the `previous` close under an earlier date counts too. */
export async function bookSide(
  context: Context,
  period: Period,
  previous?: Marks,
): Promise<Record<BookFigure, Cents>> {
  // The other kinds are the ledger's side of checks and ACH entries.
  const entries = (await journalEvents(context, period))
    .filter(({ kind }) => kind === 'statement' || kind === 'claim')
    .map(({ debit, credit, amount }) => {
      const [account, signed] = debit === 'bank' ? [credit, amount] : [debit, negated(amount)];
      return { figure: JOURNALLED[account] ?? 'other', signed };
    });
  const of = (wanted: BookFigure): Cents =>
    sumOf(entries, ({ figure, signed }) => (figure === wanted ? signed : cents(0)));
  const returnedBefore =
    previous?.returnedToDate ?? (await returnedThrough(context, addDays(period.from, -1)));
  return {
    deposits: of('deposits'),
    interest: of('interest'),
    issued: negated(await checksIssued(context, period, previous)),
    voided: await checksVoided(context, period),
    sent: negated(await achSent(context, period, previous)),
    returned: minus(await returnedThrough(context, period.to), returnedBefore),
    fees: of('fees'),
    writtenOff: of('writtenOff'),
    other: of('other'),
  };
}
