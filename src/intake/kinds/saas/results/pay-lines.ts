import { linesOfRun } from '#domain/saas/runs/results';
import { text } from '#values/value-type';
import { column } from '../../../columns.ts';
import { defineExport } from '../../../kind.ts';
import { studentId } from '../shared-columns.ts';
import { money, ofRun, run } from './of-run.ts';

export default defineExport({
  name: 'pay-lines',
  about: "Each student's earnings, taxes and deductions in a payroll run",
  options: ['run'],
  columns: {
    run,
    studentId,
    code: column.code(text(4), 'LA'),
    kind: column.code(text(9), 'earning', { about: 'earning, tax, deduction, employer' }),
    amount: money('35.00'),
  },
  rows: ofRun(linesOfRun),
});
