import type { Insertable, Selectable } from 'kysely';
import type { AstraBankTables } from '#db/tables/astra-bank';
import {
  type Cents,
  cents,
  divideHalfUp,
  formatHundredths,
  least,
  minus,
  notBelowZero,
  type Points,
  points,
  sumOf,
} from '#values/hundredths';
import type { Term } from '#values/term';
import type { Change, Context } from '../../site/context.ts';

export type BankEntry = Selectable<AstraBankTables['bankEntries']>;
export type NewEntry = Omit<Insertable<AstraBankTables['bankEntries']>, 'day' | 'userId'>;

export const CODES = {
  opening: '01',
  openingCorrected: '02',
  banked: '10',
  reserved: '20',
  released: '21',
  used: '22',
  repaid: '25',
  paidOut: '30',
  adjusted: '40',
} as const;

export const DESCRIPTIONS: Readonly<Record<BankEntry['code'], string>> = {
  '01': 'OPENING BALANCE',
  '02': 'OPENING CORRECTED',
  '10': 'BKD OVLD-CURR TERM',
  '20': 'RESERVED FOR LEAVE',
  '21': 'RESERVE RELEASED',
  '22': 'USED FOR LEAVE',
  '25': 'DEFICIT REPAID',
  '30': 'PAID OUT ON L1',
  '40': 'ADJUSTMENT',
};

/** The points of one term, or with a null term the deficit, which has no rate. */
export interface Holding {
  readonly term: Term | null;
  readonly banked: Points;
  readonly used: Points;
  readonly reserved: Points;
  readonly balance: Points;
  readonly rate: Cents;
  readonly value: Cents;
}

export const valueAt = (amount: Points, rate: Cents): Cents => cents(divideHalfUp(amount * rate, 100));

/** Points banked at several rates in one term are worth their average. */
function rateOf(entries: readonly BankEntry[], banked: Points): Cents {
  if (banked <= 0) return entries.at(-1)?.rate ?? cents(0);
  const worth = entries.reduce((total, entry) => total + entry.banked * entry.rate, 0);
  return cents(Math.max(divideHalfUp(worth, banked), 0));
}

export function holdingOf(entries: readonly BankEntry[], term: Term | null): Holding {
  const own = entries.filter((entry) => entry.fromTerm === term);
  const banked = sumOf(own, (entry) => entry.banked);
  const used = sumOf(own, (entry) => entry.used);
  const reserved = sumOf(own, (entry) => entry.reserved);
  const balance = points(banked - used - reserved);
  const rate = rateOf(own, banked);
  return { term, banked, used, reserved, balance, rate, value: valueAt(balance, rate) };
}

/** Oldest term first, and the deficit last. */
export function holdingsOf(entries: readonly BankEntry[]): Holding[] {
  const terms = [...new Set(entries.flatMap((entry) => entry.fromTerm ?? []))].sort();
  return [...terms, null].map((term) => holdingOf(entries, term));
}

export function entriesOf({ db }: Context, employeeId: string): Promise<BankEntry[]> {
  return db
    .selectFrom('bankEntries')
    .selectAll()
    .where('employeeId', '=', employeeId)
    .orderBy('id')
    .execute();
}

/** An entry's figures as the audit trail holds them. `greenbar verify` looks for this text there, so it must not change. */
export function figuresOf(entry: NewEntry): string {
  const amounts = (['banked', 'used', 'reserved'] as const).flatMap((total) => {
    const amount = entry[total];
    return amount ? `${total} ${formatHundredths(amount)}` : [];
  });
  return [entry.fromTerm ?? 'deficit', ...amounts, `rate ${formatHundredths(entry.rate)}`].join(', ');
}

export async function post(change: Change, entry: NewEntry): Promise<void> {
  const { db, now, actor } = change;
  await db
    .insertInto('bankEntries')
    .values({ ...entry, day: now.day, userId: actor.userId })
    .execute();
  const what = `${DESCRIPTIONS[entry.code]} ${figuresOf(entry)}`;
  change.audit('post', `bank ${entry.employeeId}`, entry.reason ? `${what}, ${entry.reason}` : what);
}

/** Takes `amount` from the holdings in their order, from each no more than its `room`. */
export function drawFrom(
  amount: Points,
  holdings: readonly Holding[],
  room: (holding: Holding) => Points,
): [Holding, Points][] {
  let left = amount;
  return holdings.flatMap((holding): [Holding, Points][] => {
    const taken = least(left, notBelowZero(room(holding)));
    left = minus(left, taken);
    return taken > 0 ? [[holding, taken]] : [];
  });
}
