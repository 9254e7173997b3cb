import { accountsToPost, postToBank } from '#domain/astra/bank/posting';
import {
  markPeriodsPaid,
  releaseNextPeriod,
  rollForward,
  rostersLeftBehind,
} from '#domain/astra/payroll/release';
import { rosterLabel } from '#domain/astra/rosters/lines';
import { giveWay } from '#domain/site/give-way';
import { deliverFiles, describeDelivery } from '#domain/site/outbox';
import { formatHundredths, formatMoney, sumOf } from '#values/hundredths';
import { counted } from '#values/text';
import { defineJob, type JobRun } from '../job.ts';

async function release({ site, actor, say, count }: JobRun): Promise<void> {
  // While an earlier file cannot be written, the job fails and adds no other.
  await deliverFiles(site);
  let periods = 0;
  for (let done; (done = await site.change(actor, releaseNextPeriod)); periods += 1) {
    const { period, authorized, unsigned, file } = done;
    if (file) {
      say(
        `${period}: ${counted(authorized, 'roster')}, ${counted(file.lines, 'line')}, gross ${formatMoney(file.gross)}`,
      );
      say(await describeDelivery(await site.read(actor), file.name));
    }
    count('rosters released', authorized);
    count('rosters not authorized', unsigned.length);
    for (const key of unsigned) say(`Not authorized, so not paid: ${rosterLabel(key)}`);
  }
  say(`${counted(periods, 'period')} released`);
}

async function roll({ site, actor, say }: JobRun): Promise<void> {
  let moved = 0;
  for (const key of await rostersLeftBehind(await site.read(actor))) {
    const rolled = await site.change(actor, (change) => rollForward(change, key));
    await giveWay();
    if (!rolled) continue;
    const what = `${rolled.points > 0 ? `${formatHundredths(rolled.points)} points` : 'Hours'} of ${rosterLabel(key)}`;
    say(rolled.to ? `${what} moved to ${rolled.to}` : `${what} wait for the next pay calendar to be loaded`);
    if (rolled.to) moved += 1;
  }
  say(`${counted(moved, 'roster')} rolled forward`);
}

async function postBank({ site, actor, say }: JobRun): Promise<void> {
  const postings = [];
  for (const employeeId of await accountsToPost(await site.read(actor))) {
    const posting = await site.change(actor, (change) => postToBank(change, employeeId));
    await giveWay();
    if (posting.waiting > 0)
      say(`${formatHundredths(posting.waiting)} bank points of ${employeeId} wait for an L1 RPA`);
    postings.push(posting);
  }
  const banked = formatHundredths(sumOf(postings, (posting) => posting.banked));
  const used = formatHundredths(sumOf(postings, (posting) => posting.used));
  say(`${banked} points banked, ${used} used by leaves`);
}

async function markPaid({ site, actor, say }: JobRun): Promise<void> {
  say(`${counted((await site.change(actor, markPeriodsPaid)).length, 'period')} marked paid`);
}

export const astraPayroll = defineJob({
  name: 'ASTRA-PAYROLL',
  title: 'Release authorized rosters into payroll files',
  application: 'astra',
  schedule: { at: '02:00', days: 'daily' },
  steps: [
    { title: 'Release rosters past due', run: release },
    { title: 'Roll unpaid points and hours forward', run: roll },
    { title: 'Post bank points and leaves', run: postBank },
    { title: 'Mark checks paid', run: markPaid },
  ],
});
