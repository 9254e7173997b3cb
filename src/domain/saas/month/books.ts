import { findRows } from '#db/rows';
import { formatMoney, minus } from '#values/hundredths';
import type { BooksCheck, Findings } from '../../audit/verify.ts';
import type { Context } from '../../site/context.ts';
import { compareWithJournal, postedTo } from '../ledger/events.ts';
import { closedStatements } from './closed-days.ts';
import { adjusted, bookBalanceOf, storedFigures } from './proof.ts';

async function closesTie(context: Context, findings: Findings): Promise<void> {
  const closed = await closedStatements(context);
  for (const [index, statement] of closed.entries()) {
    const [figures, previous] = [storedFigures(statement), closed[index - 1]];
    const month = `The month that ends on ${statement.endDay}`;
    const difference = minus(adjusted(statement.balance, figures.bank), bookBalanceOf(figures));
    if (difference !== 0)
      findings.fault(`${month} is closed with a difference of ${formatMoney(difference)}`);
    if (previous && figures.opening !== bookBalanceOf(storedFigures(previous)))
      findings.fault(`${month} does not open with the balance of the month before`);
  }
}

const byId = <Amount>(rows: readonly { id: number; amount: Amount }[]): Map<string, Amount> =>
  new Map(rows.map(({ id, amount }) => [String(id), amount]));

const monthEnd: BooksCheck = {
  title: 'SAAS bank statements',
  async check(context, findings) {
    const { db } = context;
    await closesTie(context, findings);
    const booked = await findRows(
      db,
      'statementLines',
      { kind: ['deposit', 'interest', 'fee', 'other'] },
      'id',
    );
    compareWithJournal(
      findings,
      'Statement line',
      byId(booked),
      await postedTo(context, 'bank', 'statement'),
    );
    const writeOffs = await findRows(db, 'claimSettlements', { how: 'write-off' }, 'id');
    compareWithJournal(
      findings,
      'Write-off',
      byId(writeOffs),
      await postedTo(context, 'bankLosses', 'claim'),
    );
  },
};

export default monthEnd;
