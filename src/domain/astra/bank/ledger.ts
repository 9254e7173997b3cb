import type { Insertable } from 'kysely';
import { flag } from '#db/columns';
import { findRow, findRows, insertRow, type Row } from '#db/rows';
import type { AstraPayTables } from '#db/tables/astra-pay';
import type { Day } from '#values/day';
import {
  atRate,
  type Cents,
  cents,
  divideHalfUp,
  formatHundredths as show,
  least,
  minus,
  notBelowZero,
  type Points,
  points,
} from '#values/hundredths';
import { refuse } from '#values/refusal';
import { sumsOf } from '#values/sums';
import type { Term } from '#values/term';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { requireEmployee } from '../records/employees.ts';
import type { Employee } from '../records/types.ts';
import { RECORD_KEEPERS } from '../roles.ts';

export type BankEntry = Row<'bankEntries'>;
export type NewEntry = Omit<Insertable<AstraPayTables['bankEntries']>, 'day' | 'userId'>;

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

/** Points banked at several rates in one term are worth their average. */
function rateOf(entries: readonly BankEntry[], banked: Points): Cents {
  if (banked <= 0) return entries.at(-1)?.rate ?? cents(0);
  const worth = entries.reduce((total, entry) => total + entry.banked * entry.rate, 0);
  return cents(Math.max(divideHalfUp(worth, banked), 0));
}

export function holdingOf(entries: readonly BankEntry[], term: Term | null): Holding {
  const own = entries.filter((entry) => entry.fromTerm === term);
  const { banked, used, reserved } = sumsOf(own, 'banked', 'used', 'reserved');
  const balance = points(banked - used - reserved);
  const rate = rateOf(own, banked);
  return { term, banked, used, reserved, balance, rate, value: atRate(balance, rate) };
}

/** Oldest term first, and the deficit last. */
export function holdingsOf(entries: readonly BankEntry[]): Holding[] {
  const terms = [...new Set(entries.flatMap((entry) => entry.fromTerm ?? []))].sort();
  return [...terms, null].map((term) => holdingOf(entries, term));
}

export function entriesOf({ db }: Context, employeeId: string): Promise<BankEntry[]> {
  return findRows(db, 'bankEntries', { employeeId }, 'id');
}

/** An entry's figures as the audit trail holds them. `greenbar verify` looks for this text there, so it must not change. */
export function figuresOf(entry: NewEntry): string {
  const amounts = (['banked', 'used', 'reserved'] as const).flatMap((total) => {
    const amount = entry[total];
    return amount ? `${total} ${show(amount)}` : [];
  });
  return [entry.fromTerm ?? 'deficit', ...amounts, `rate ${show(entry.rate)}`].join(', ');
}

export async function post(change: Change, entry: NewEntry): Promise<void> {
  const { db, now, actor } = change;
  await insertRow(db, 'bankEntries', { ...entry, day: now.day, userId: actor.userId });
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

/** The employee whose bank this user may correct: one of their own quals, and not themselves. */
export async function requireAccountKeeper(context: Context, employeeId: string): Promise<Employee> {
  const { actor } = context;
  requireRole(actor, RECORD_KEEPERS);
  const employee = await requireEmployee(context, employeeId);
  if (employee.homeQual) requireQual(actor, employee.homeQual, 'employeeId');
  if (actor.employeeId === employeeId) refuse('Someone else must change your own bank', 'employeeId');
  return employee;
}

export interface AccountState {
  readonly frozen: boolean;
  readonly auditDate: Day | null;
}

export async function accountOf({ db }: Context, employeeId: string): Promise<AccountState> {
  const account = await findRow(db, 'bankAccounts', { employeeId });
  return { frozen: account?.frozen === 1, auditDate: account?.auditDate ?? null };
}

export async function requireUnfrozen(context: Context, employeeId: string): Promise<void> {
  if ((await accountOf(context, employeeId)).frozen)
    refuse("This employee's bank is frozen. Have it unfrozen on AO.BK.AJ first", 'points');
}

/** A frozen account takes no new designation, leave, adjustment or pay-out. What is scheduled is still posted. */
export async function setAccount(change: Change, employeeId: string, wanted: AccountState): Promise<Outcome> {
  await requireAccountKeeper(change, employeeId);
  const { frozen, auditDate } = wanted;
  if (auditDate && auditDate > change.now.day) refuse('The audit date cannot be after today', 'auditDate');
  const stored = await accountOf(change, employeeId);
  if (stored.frozen === frozen && stored.auditDate === auditDate) return 'unchanged';
  const values = { frozen: flag(frozen), auditDate };
  await change.db
    .insertInto('bankAccounts')
    .values({ employeeId, ...values })
    .onConflict((conflict) => conflict.column('employeeId').doUpdateSet(values))
    .execute();
  const record = `bank ${employeeId}`;
  if (stored.frozen !== frozen) change.audit(frozen ? 'freeze' : 'unfreeze', record);
  if (stored.auditDate !== auditDate)
    change.audit('change', record, `audit date ${stored.auditDate ?? '(none)'} -> ${auditDate ?? '(none)'}`);
  return 'changed';
}
