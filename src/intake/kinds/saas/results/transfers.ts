import { transfersOfRun } from '#domain/saas/runs/results';
import { defineExport } from '../../../kind.ts';
import { center } from '../shared-columns.ts';
import { money, ofRun, run } from './of-run.ts';

export default defineExport({
  name: 'transfers',
  about: 'What a Regular run sends each center',
  options: ['run'],
  columns: {
    run,
    center,
    cash: money('3232.00', 'The positive cash nets'),
    reimbursements: money('150.00'),
    uncollected: money('32.32'),
    carriedIn: money('0.00', 'Below zero when the center owed'),
    sent: money('3349.68'),
    carriedOut: money('0.00'),
  },
  rows: ofRun(transfersOfRun),
});
