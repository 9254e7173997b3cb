import { debtsOnFile } from '#domain/saas/items/outstanding';
import { text } from '#values/value-type';
import { column } from '../../../columns.ts';
import { defineExport } from '../../../kind.ts';
import { studentId } from '../shared-columns.ts';
import { money } from './of-run.ts';

export default defineExport({
  name: 'debts',
  about: "Students' debts, with what finalized runs have left outstanding",
  columns: {
    studentId,
    code: column.code(text(4), 'PADV'),
    date: column.day('2026-01-06'),
    amount: money('100.00'),
    outstanding: money('67.68', 'Below zero when it is to be refunded'),
  },
  rows: debtsOnFile,
});
