// The journal of what happens outside a payroll run: a returned credit, a manual check, an escheat, a fee.
import type { Row } from '#db/rows';
import { insertRows } from '#db/statements';
import type { JournalKind } from '#db/tables/saas-ledger';
import { type Day, later } from '#values/day';
import { type Cents, cents, formatMoney } from '#values/hundredths';
import { requireRole } from '../../access/actor.ts';
import type { Findings } from '../../audit/verify.ts';
import type { Change, Context } from '../../site/context.ts';
import { firstOpenDay } from '../month/closed-days.ts';
import { type DateRange, within } from '../queries.ts';
import { VIEWERS } from '../roles.ts';
import { type Account, currentChart, numberFor } from './accounts.ts';

/** A debit and its equal credit. An event that touches more than two accounts is several of these. */
export interface Posting {
  readonly kind: JournalKind;
  /** Such as a check or trace number. */
  readonly reference: string;
  readonly day: Day;
  readonly debit: Account;
  readonly credit: Account;
  /** Below zero, the two sides change places. Zero posts nothing. */
  readonly amount: Cents;
  readonly memo: string;
  /** Fills in an account that is kept by center. */
  readonly center?: string | null;
  readonly studentId?: string | null;
}

/**
 * The caller has checked the role, and audits the event itself. A posting is undone by another, never changed.
 * One that is dated in a closed month is booked on the first day after it.
 */
export async function postJournal(change: Change, postings: readonly Posting[]): Promise<void> {
  const chart = await currentChart(change);
  const firstOpen = await firstOpenDay(change);
  const rows = postings
    .filter(({ amount, debit, credit }) => amount !== 0 && debit !== credit)
    .map(({ kind, reference, day, amount, memo, center = null, studentId = null, ...sides }) => {
      const [debit, credit] = amount > 0 ? [sides.debit, sides.credit] : [sides.credit, sides.debit];
      return {
        kind,
        reference,
        day: later(day, firstOpen ?? day),
        debit,
        debitNumber: numberFor(chart, debit, center),
        credit,
        creditNumber: numberFor(chart, credit, center),
        amount: cents(Math.abs(amount)),
        center,
        studentId,
        memo,
        userId: change.actor.userId,
      };
    });
  await insertRows(change.db, 'journalEvents', rows);
}

export function journalEvents({ db, actor }: Context, range: DateRange): Promise<Row<'journalEvents'>[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('journalEvents')
    .selectAll()
    .where(within('day', range))
    .orderBy('day')
    .orderBy('id')
    .execute();
}

/** Debits less credits to an account, for each reference of this kind. `verify` holds these against their sources. */
export async function postedTo(
  { db }: Context,
  account: Account,
  kind: JournalKind,
): Promise<Map<string, Cents>> {
  const totals = new Map<string, Cents>();
  const events = db.selectFrom('journalEvents').select(['reference', 'debit', 'credit', 'amount']);
  for (const { reference, debit, credit, amount } of await events.where('kind', '=', kind).execute()) {
    const signed = debit === account ? amount : credit === account ? -amount : 0;
    totals.set(reference, cents((totals.get(reference) ?? 0) + signed));
  }
  return totals;
}

/** Finds fault with each reference for which `posted` is not what its source says. */
export function compareWithJournal(
  findings: Findings,
  noun: string,
  expected: ReadonlyMap<string, Cents>,
  posted: ReadonlyMap<string, Cents>,
): void {
  for (const reference of new Set([...expected.keys(), ...posted.keys()])) {
    const [due, found] = [expected.get(reference) ?? cents(0), posted.get(reference) ?? cents(0)];
    if (due !== found)
      findings.fault(
        `${noun} ${reference} is for ${formatMoney(due)}, but the journal has ${formatMoney(found)}`,
      );
  }
}
