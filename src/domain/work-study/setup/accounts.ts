import { findRow, findRowsBy } from '#db/rows';
import { refuse } from '#values/refusal';
import { searchKey } from '#values/text';
import { requireRole } from '../../access/actor.ts';
import { forOne, type Given, merged, recordType, saveRecords } from '../../records/saving.ts';
import { EVERYTHING, nameOrCode } from '../../records/search.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { AID_OFFICERS, SIS_USERS } from '../../records/students.ts';
import { formatAccount, type GlAccount } from '../types.ts';
import { requireDepartments } from './departments.ts';

const ACTIVE = 'A';

const GL_ACCOUNT = recordType('glAccounts', {
  key: ['account'],
  name: ({ account }) => `GL account ${account}`,
  columns: { searchKey: 'derived' },
});

function findAccount({ db }: Context, account: string): Promise<GlAccount | undefined> {
  return findRow(db, 'glAccounts', { account });
}

export async function requireActiveAccount(context: Context, account: string): Promise<GlAccount> {
  const found = await findAccount(context, account);
  if (!found) refuse('Sorry, alternate-key could not find a record.', 'glAccount');
  if (found.status === ACTIVE) return found;
  return refuse(
    `GL account ${formatAccount(account)} has status ${found.status}. Enter one with status ${ACTIVE}`,
    'glAccount',
  );
}

/** By words of the name or the start of the number. */
export function searchAccounts({ db, actor }: Context, typed = '', slice = EVERYTHING): Promise<GlAccount[]> {
  requireRole(actor, SIS_USERS);
  return db
    .selectFrom('glAccounts')
    .selectAll()
    .where(nameOrCode(typed, 'account', typed.replaceAll('-', '')))
    .orderBy('account')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
}

export async function storeAccounts(
  change: Change,
  accounts: readonly Given<GlAccount, 'account' | 'name', 'searchKey'>[],
): Promise<Outcome[]> {
  requireRole(change.actor, AID_OFFICERS);
  await requireDepartments(
    change,
    accounts.flatMap(({ department }) => (department ? [department] : [])),
  );
  const onFile = await findRowsBy(
    change.db,
    'glAccounts',
    'account',
    accounts.map(({ account }) => account),
  );
  const rows = accounts.map((given) => {
    const { account, name } = given;
    const stored = onFile.get(account);
    const rest = merged<Pick<GlAccount, 'status' | 'department'>>(
      { status: ACTIVE, department: null },
      stored,
      given,
    );
    return { stored, row: { account, name, searchKey: searchKey(name), ...rest } };
  });
  return saveRecords(change, GL_ACCOUNT, rows);
}

export const storeAccount = forOne(storeAccounts);

export async function addAccount(
  change: Change,
  given: Parameters<typeof storeAccount>[1],
): Promise<Outcome> {
  if (await findAccount(change, given.account))
    refuse(`There is already an account ${formatAccount(given.account)}. Type over its line`, 'account');
  return storeAccount(change, given);
}
