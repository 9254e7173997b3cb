import { openExceptions } from '#domain/saas/checks/bank/exceptions';
import { VIEWERS } from '#domain/saas/roles';
import { cents, formatMoney, sumOf } from '#values/hundredths';
import { column, defineReport } from '../../report.ts';
import { namedFor, numberOfChecks, range } from './parts.ts';

export default defineReport({
  code: 'SA.RP.RX',
  title: 'Check Reconciliation Exceptions',
  roles: VIEWERS,
  parameters: range,
  query: (context, wanted) => openExceptions(context, wanted),
  fileName: namedFor('Reconcile'),
  columns: {
    checkNumber: column.text('Check\nNumber', 20),
    kind: column.text('Exception', 13),
    issueDate: column.text('Issue\nDate', 10),
    clearedDate: column.text('Cleared\nDate', 10),
    importDate: column.text('Import\nDate', 10),
    age: column.count('Age', 5),
    checkAmount: column.money('Check\nAmount'),
    bankAmount: column.money('Bank\nAmount'),
    status: column.text('Check Status', 21),
  },
  // A payment with two exceptions has two lines, and counts once.
  after(rows) {
    const payments = [...new Map(rows.map((row) => [row.itemId, row])).values()];
    return [
      ...numberOfChecks(payments),
      `Check amount:     ${formatMoney(sumOf(payments, ({ checkAmount }) => checkAmount ?? cents(0)))}`,
      `Bank amount:      ${formatMoney(sumOf(payments, ({ bankAmount }) => bankAmount))}`,
    ];
  },
});
