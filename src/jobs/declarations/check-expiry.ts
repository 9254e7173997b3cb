import { sendPositivePay, unreportedVoids } from '#domain/saas/checks/batches/positive-pay';
import { expireSome } from '#domain/saas/checks/register/store';
import { bankAccountNumber } from '#domain/saas/settings';
import { giveWay } from '#domain/site/give-way';
import { describeDelivery } from '#domain/site/outbox';
import { counted } from '#values/text';
import { defineJob, type JobRun } from '../job.ts';

const CHECKS_A_CHANGE = 400;

async function expire({ site, actor, say, count }: JobRun): Promise<void> {
  let expired = 0;
  for (let some; (some = await site.change(actor, (change) => expireSome(change, CHECKS_A_CHANGE))) > 0;) {
    expired += some;
    await giveWay();
  }
  count('checks expired', expired);
  say(`${counted(expired, 'check')} expired`);
}

/** The bank must hear of a stop payment tonight, not with the next batch of checks in two weeks. */
async function tellBank({ site, actor, say }: JobRun): Promise<void> {
  const context = await site.read(actor);
  const voids = counted((await unreportedVoids(context)).length, 'void');
  if (context.setting(bankAccountNumber) === null)
    return say(`${voids} not sent: ${bankAccountNumber.name} is unset`);
  const name = await site.change(actor, (change) => sendPositivePay(change));
  say(`${voids} for the bank`);
  if (name) say(await describeDelivery(context, name));
}

export const checkExpiry = defineJob({
  name: 'CHECK-EXPIRY',
  title: 'Expire old open checks; tell the bank of voids',
  application: 'saas',
  schedule: { at: '03:00', days: 'daily' },
  steps: [
    { title: 'Expire open checks', run: expire },
    { title: 'Send a positive-pay file of voids', run: tellBank },
  ],
});
