import { exceptionsOfRun } from '#domain/saas/runs/results';
import { text } from '#values/value-type';
import { column, optional } from '../../../columns.ts';
import { defineExport } from '../../../kind.ts';
import { studentId } from '../shared-columns.ts';
import { ofRun, run } from './of-run.ts';

export default defineExport({
  name: 'payroll-exceptions',
  about: "What a payroll run's verifier should look at",
  options: ['run'],
  columns: {
    run,
    studentId: optional({ ...studentId, about: 'Blank for the run as a whole' }),
    cause: column.text(text(200), 'Net regular pay of 232.32 exceeds 200.00'),
  },
  rows: ofRun((context, chosen) => exceptionsOfRun(context, chosen)),
});
