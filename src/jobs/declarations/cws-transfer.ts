import { deliverFiles, describeDelivery } from '#domain/site/outbox';
import { transferToPayroll } from '#domain/work-study/positions/payroll-transfer';
import { transferHours } from '#domain/work-study/timesheets/hours-transfer';
import { counted } from '#values/text';
import { defineJob, type JobRun } from '../job.ts';

async function transfer({ site, actor, say, count }: JobRun): Promise<void> {
  // While an earlier file cannot be written, the job fails and adds no other.
  await deliverFiles(site);
  const sent = await site.change(actor, transferToPayroll);
  count('positions sent', sent?.positions ?? 0);
  say(`${counted(sent?.positions ?? 0, 'position')} sent to payroll`);
  if (sent) say(await describeDelivery(await site.read(actor), sent.name));
}

async function sendHours({ site, actor, say, count }: JobRun): Promise<void> {
  await deliverFiles(site);
  const sent = await site.change(actor, transferHours);
  count('timesheets sent', sent?.timesheets ?? 0);
  say(`${counted(sent?.timesheets ?? 0, 'timesheet')} sent to payroll`);
  if (sent) say(await describeDelivery(await site.read(actor), sent.name));
}

export const cwsTransfer = defineJob({
  name: 'CWS-TRANSFER',
  title: 'Work-study positions to payroll',
  application: 'work-study',
  schedule: { at: '22:00', days: 'daily' },
  steps: [
    { title: 'Send new and changed positions', run: transfer },
    { title: 'Send certified hours', run: sendHours },
  ],
});
