import { SYSTEM } from '#domain/access/actor';
import { column, optional } from '#intake/columns';
import { importFile } from '#intake/import-file';
import { defineKind } from '#intake/kind';
import { fileWith } from '#test/files';
import { signedMoneyType } from '#values/hundredths';
import { digits, text, wholeNumber } from '#values/value-type';

const columns = {
  employeeId: column.id(digits(7), '0000001'),
  lastName: optional(column.text(text(40), 'ALDER')),
  reference: optional(column.code(text(20), 'A1')),
  qual: optional(column.code(text(6), 'B1100A')),
  amount: optional(column.amount(signedMoneyType, '1.00')),
  rate: optional(column.amount(signedMoneyType, '1.00')),
  federalPercent: optional(column.amount(wholeNumber(0, 100), '75')),
  startDate: optional(column.day('2026-01-07')),
  endDate: optional(column.day('2026-01-07')),
  time: optional(column.time('09:00')),
  term: optional(column.term('20252')),
  period: optional(column.period('2025-10')),
  active: optional(column.flag('Y')),
  pin: optional(column.id(digits(4), '1234', { secret: true })),
};

/** The rows that a kind with every form of column is handed for a file. */
export async function rowsRead(site, content, options = {}) {
  const rows = [];
  const kind = defineKind({
    name: 'samples',
    about: 'Every form of column',
    key: ['employeeId'],
    columns,
    store: async (_change, row) => (rows.push(row), 'unchanged'),
    rows: async () => rows,
  });
  await importFile(site, SYSTEM, kind, fileWith(content), options);
  return rows;
}
