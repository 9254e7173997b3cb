import { searchAccounts, storeAccount } from '#domain/work-study/setup/accounts';
import { accountStatusType, unitNameType } from '#domain/work-study/types';
import { column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { account } from './shared-columns.ts';

export default defineKind({
  name: 'gl-accounts',
  about: "The accounts that a department's share of work-study is charged to",
  key: ['account'],
  columns: {
    account,
    name: column.text(unitNameType, 'Library student wages', { aliases: ['account name'] }),
    status: optional(
      column.code(accountStatusType, 'A', {
        aliases: ['GLC status'],
        about: 'One letter. Only A, the default, takes new positions',
      }),
    ),
  },
  store: storeAccount,
  rows: (context) => searchAccounts(context),
});
