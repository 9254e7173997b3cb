// What stands between the bank's balance and that of the books at the end of a day.
// Each amount is signed as it is added to the bank's balance.
import { sql } from 'kysely';
import type { Day } from '#values/day';
import { type Cents, cents, negated } from '#values/hundredths';
import { Packed } from '#values/packed';
import type { Rows } from '#values/rows';
import type { Context } from '../../site/context.ts';
import { IS_UNCLEARED, openClaims } from '../checks/bank/claims.ts';
import type { StatementLine } from '../checks/bank/statement-lines.ts';
import { type Check, checkNumberText, STATUSES } from '../checks/types.ts';
import { summedBy, totalAmount } from '../types.ts';

export const BANK_FIGURES = {
  inTransit: 'Deposits in transit',
  outstanding: 'Outstanding checks',
  ach: 'ACH outstanding',
  claims: 'Claims on the bank',
  disputed: 'Payments in dispute',
  paidEarly: 'Paid before their date',
  unknownReturns: 'Returns not recorded',
} as const;

export type BankFigure = keyof typeof BANK_FIGURES;

export interface ReconcilingItem {
  readonly figure: BankFigure;
  readonly day: Day | null;
  readonly reference: string;
  readonly text: string;
  readonly amount: Cents;
}

/** After these moves nothing is owed on a check, and its amount is back in the books. */
export const VOIDS_FOR_GOOD = ['backOut', 'escheat', 'cancel'];

const UNPAID = STATUSES.filter((status) => !['Reconciled', 'Reissued', 'Void'].includes(status));

/**
 * One check of each payment that was issued by `day`, and neither paid nor void for good by then. It starts from what is
 * unpaid now or was settled since, so that it never reads the years of cleared checks.
 */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a query's type cannot be spelt
function outstanding({ db }: Context, day: Day) {
  const checks = db.selectFrom('checks').select('checks.number');
  const queued = db
    .selectFrom('checkRequests')
    .select('number')
    .where((where) => where.and({ stage: 'approved', kind: 'reissue' }))
    .$narrowType<{ number: number }>();
  const voidedSince = checks
    .innerJoin('checkEvents', 'checkEvents.number', 'checks.number')
    .where('checks.status', '=', 'Void')
    .where('move', 'in', VOIDS_FOR_GOOD)
    .where('day', '>', day);
  const numbers = checks
    .where('status', 'in', UNPAID)
    .unionAll([queued, voidedSince, checks.where('clearedDate', '>', day)]);
  return db
    .selectFrom('checks')
    .innerJoin('checks as first', 'first.number', 'checks.originalNumber')
    .where('checks.number', 'in', numbers)
    .where('first.issueDate', '<=', day);
}

type OutstandingCheck = Pick<Check, 'number' | 'issueDate' | 'payee' | 'amount' | 'status'>;

/** Each under the number and status that it has today, and the date of its payment's first check. */
export function outstandingChecks(context: Context, day: Day): Promise<Rows<OutstandingCheck>> {
  const checks = outstanding(context, day)
    .select(['checks.number', 'first.issueDate', 'checks.payee', 'checks.amount', 'checks.status'])
    .orderBy('first.issueDate')
    .orderBy('checks.number');
  return Packed.from(checks.stream());
}

async function checksPaidEarly({ db }: Context, day: Day): Promise<ReconcilingItem[]> {
  const dated = db.selectFrom('checks').select('number').where('issueDate', '>', day);
  const checks = await db
    .selectFrom('checks')
    .select(['number', 'clearedDate', 'issueDate', 'amount'])
    .where('originalNumber', 'in', dated)
    .where(sql`coalesce("clearedDate", '9')`, '<=', day)
    .orderBy('number')
    .execute();
  return checks.map(({ number, clearedDate, issueDate, amount }) => {
    const reference = checkNumberText(number);
    return { figure: 'paidEarly', day: clearedDate, reference, text: `Dated ${issueDate}`, amount };
  });
}

/** A payment and its reversal cancel out, so a reversed payment is listed only if `day` falls between the two. */
async function disputedPayments({ db }: Context, day: Day): Promise<ReconcilingItem[]> {
  const items = db.selectFrom('bankItems').selectAll().where(IS_UNCLEARED).orderBy('day').orderBy('id');
  const waiting = await items.where('state', '=', 'waiting').where('day', '<=', day).execute();
  const since = await items.where('state', 'in', ['reversed', 'reversal']).where('day', '>', day).execute();
  return [
    ...waiting.map((item) => ({ ...item, text: 'An exception' })),
    ...summedBy(since, ({ bankNumber }) => bankNumber).map((item) => {
      return { ...item, text: 'Credited back on this date', amount: negated(item.amount) };
    }),
  ].map(({ day, bankNumber, text, amount }) => ({
    figure: 'disputed',
    day,
    reference: bankNumber,
    text,
    amount,
  }));
}

const figureOf = ({ kind }: StatementLine): BankFigure =>
  kind === 'ach' || kind === 'return' ? 'ach' : kind === 'refund' ? 'claims' : 'inTransit';

/** The lines that only one side had by `day`. */
async function unevenLines({ db }: Context, day: Day): Promise<ReconcilingItem[]> {
  const lines = db.selectFrom('statementLines').selectAll().orderBy('bookDay').orderBy('id');
  const booked = await lines
    .where((where) => where('bankDay', '>', day).or('bankDay', 'is', null))
    .where('bookDay', '<=', day)
    .execute();
  const banked = await lines.where('bookDay', '>', day).where('bankDay', '<=', day).execute();
  const returns = await lines.where('kind', '=', 'unknown return').where('bankDay', '<=', day).execute();
  const fromBank = (line: StatementLine, figure: BankFigure): ReconcilingItem => {
    return { figure, day: line.bankDay, reference: '', text: line.text, amount: negated(line.amount) };
  };
  return [
    ...booked.map((line) => ({ ...fromBank(line, figureOf(line)), day: line.bookDay, amount: line.amount })),
    ...banked.map((line) => fromBank(line, figureOf(line))),
    ...returns.map((line) => fromBank(line, 'unknownReturns')),
  ];
}

/** All but the outstanding checks, which may be very many. */
export async function reconcilingItems(context: Context, day: Day): Promise<ReconcilingItem[]> {
  const claims = (await openClaims(context, day)).map(
    ({ day, bankNumber, cause, amount }): ReconcilingItem => {
      return { figure: 'claims', day, reference: bankNumber, text: cause, amount };
    },
  );
  const items = [
    ...(await unevenLines(context, day)),
    ...claims,
    ...(await disputedPayments(context, day)),
    ...(await checksPaidEarly(context, day)),
  ];
  return Object.keys(BANK_FIGURES).flatMap((figure) => items.filter((item) => item.figure === figure));
}

export async function bankSide(context: Context, day: Day): Promise<Record<BankFigure, Cents>> {
  const items = await reconcilingItems(context, day);
  const { total } = await outstanding(context, day)
    .select(({ fn }) => fn.sum<number | null>('checks.amount').as('total'))
    .executeTakeFirstOrThrow();
  const of = (wanted: BankFigure): Cents => totalAmount(items.filter(({ figure }) => figure === wanted));
  return {
    inTransit: of('inTransit'),
    outstanding: negated(cents(total ?? 0)),
    ach: of('ach'),
    claims: of('claims'),
    disputed: of('disputed'),
    paidEarly: of('paidEarly'),
    unknownReturns: of('unknownReturns'),
  };
}
