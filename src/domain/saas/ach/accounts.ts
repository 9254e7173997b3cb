// The bank accounts that money goes to, and whether each may be used.
import { sql } from 'kysely';
import { findRows, type Row } from '#db/rows';
import type { Db } from '#db/store';
import type { BankAccount } from '#db/tables/saas-ach';
import type { Day } from '#values/day';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { ADMINS } from '../roles.ts';

/** The student if there is one, and otherwise the center. */
export interface AchPayee {
  readonly center: string | null;
  readonly studentId: string | null;
}

/** A student's id has seven digits and a center's six, so that one never passes for the other. */
export const payeeId = ({ studentId, center }: AchPayee): string => studentId ?? center ?? '';

/** `student 9000001` */
export const payeeWords = (payee: AchPayee): string =>
  `${payee.studentId ? 'student' : 'center'} ${payeeId(payee)}`;

/** `999999992 100200300 savings`. Accounts that read the same are the same to a bank. */
export const accountText = ({ routingNumber, accountNumber, accountType }: BankAccount): string =>
  `${routingNumber} ${accountNumber}${accountType === 'SAVINGS' ? ' savings' : ''}`;

export const accountOf = ({ routingNumber, accountNumber, accountType }: BankAccount): BankAccount => ({
  routingNumber,
  accountNumber,
  accountType,
});

/** A center's account is always a checking account. */
export const asCenterPayee = <Center extends { center: string }>(
  row: Center,
): Center & { studentId: null; accountType: 'CHECKING' } => ({
  ...row,
  studentId: null,
  accountType: 'CHECKING',
});

export const payeeAndAccount = (each: AchPayee & BankAccount): string =>
  `${payeeId(each)} ${accountText(each)}`;

/** Gives the code of the return that stopped a payee's account, if one has. */
export type Stops = (account: AchPayee & BankAccount) => string | undefined;

/** Loads the stopped accounts of these students, or of the centers if `studentIds` is null. */
export async function loadStops(db: Db, studentIds: readonly string[] | null): Promise<Stops> {
  const stopping = db
    .selectFrom('achEntries')
    .selectAll()
    .where('stopsAccount', '=', sql.lit(1))
    .orderBy('id');
  const entries = await (
    studentIds ? stopping.where('studentId', 'in', studentIds) : stopping.where('studentId', 'is', null)
  ).execute();
  const reasons = new Map(entries.map((entry) => [payeeAndAccount(entry), entry.reason ?? '']));
  return (account) => reasons.get(payeeAndAccount(account));
}

export interface DepositRules {
  readonly today: Day;
  readonly sendsPrenotes: boolean;
}

export const NEEDS_PRENOTE = 'the account has had no prenote';

/** Why pay may not go to a student's account today, if it may not. */
export function whyUnusable(
  account: Row<'depositAccounts'>,
  stops: Stops,
  { today, sendsPrenotes }: DepositRules,
): string | undefined {
  const { usableFrom } = account;
  const stop = stops({ ...account, center: null });
  if (stop) return `the account is stopped by ${stop}`;
  if (usableFrom === null) return sendsPrenotes ? NEEDS_PRENOTE : undefined;
  return usableFrom > today ? `the prenote runs until ${usableFrom}` : undefined;
}

export function depositAccountsOnFile({ db, actor }: Context): Promise<Row<'depositAccounts'>[]> {
  requireRole(actor, ADMINS);
  return findRows(db, 'depositAccounts', {}, 'studentId');
}
