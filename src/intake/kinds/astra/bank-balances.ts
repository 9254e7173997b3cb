import { listOpeningBalances, storeOpeningBalance } from '#domain/astra/bank/opening';
import { pointsType, rateType } from '#values/hundredths';
import { column, optional } from '../../columns.ts';
import { defineKind } from '../../kind.ts';
import { employeeId } from './shared-columns.ts';

export default defineKind({
  name: 'bank-balances',
  about: 'The overload bank as it stood before Greenbar, term by term',
  after: ['employees'],
  key: ['employeeId', 'term'],
  columns: {
    employeeId,
    term: column.term('20241', { aliases: ['year term'], about: 'The term in which the points were banked' }),
    points: column.amount(pointsType, '12.00', { aliases: ['balance', 'term balance'] }),
    rate: column.amount(rateType, '225.00', {
      aliases: ['point rate'],
      about: 'Of one point: four times the hourly rate',
    }),
    grandfathered: optional(column.flag('N', { about: 'Keeps these points outside the bank limit' })),
  },
  store: storeOpeningBalance,
  rows: (context) => listOpeningBalances(context),
});
