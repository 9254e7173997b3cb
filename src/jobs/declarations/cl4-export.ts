import { lendersToTell, sendLoans } from '#domain/aid/loans/export';
import { LOAN_ORIGINATION } from '#domain/aid/loans/loan';
import { saySent } from '../aid-steps.ts';
import { defineJob, type JobRun } from '../job.ts';

async function send(run: JobRun): Promise<void> {
  const { site, actor, say } = run;
  for (const lenderId of await lendersToTell(await site.read(actor))) {
    const { applications, changes, heldBack } = await site.change(actor, (change) =>
      sendLoans(change, lenderId),
    );
    await saySent(run, applications, 'application');
    await saySent(run, changes, 'changed loan');
    for (const line of heldBack) say(line);
  }
}

export default defineJob({
  name: 'CL4-EXPORT',
  title: 'Send loan applications and changes',
  schedule: { at: '16:00', days: 'weekdays' },
  blocks: [LOAN_ORIGINATION],
  steps: [{ title: 'Write application and change files', run: send }],
});
