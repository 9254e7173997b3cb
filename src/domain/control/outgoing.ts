import { formatMoment } from '#values/moment';
import { refuse } from '#values/refusal';
import { requireRole } from '../access/actor.ts';
import type { Change, Context } from '../site/context.ts';
import { deliverFiles } from '../site/outbox.ts';
import { lastRestore, type Restore } from '../site/restores.ts';

async function decide(
  change: Change,
  name: string,
  state: 'waiting' | 'withheld',
  verb: string,
): Promise<void> {
  requireRole(change.actor, ['operator']);
  const file = await change.db
    .selectFrom('outboxFiles')
    .select('state')
    .where('name', '=', name)
    .executeTakeFirst();
  if (!file) refuse(`There is no outgoing file ${name}. "greenbar outbox list" names those not sent`);
  if (file.state !== 'held' && file.state !== 'withheld') refuse(`${name} is not held`);
  const note = `${verb} by ${change.actor.userId} on ${formatMoment(change.now)}`;
  await change.db.updateTable('outboxFiles').set({ state, note }).where('name', '=', name).execute();
  change.audit(state === 'waiting' ? 'release' : 'withhold', `file ${name}`);
}

/** The operator answers for it that the receiver has not had this file. */
export async function releaseFile(change: Change, name: string): Promise<void> {
  await decide(change, name, 'waiting', 'Released');
  change.afterCommit(deliverFiles);
}

/** The receiver has had it. It can still be released later. */
export function withholdFile(change: Change, name: string): Promise<void> {
  return decide(change, name, 'withheld', 'Withheld');
}

export async function holdingRestore(context: Context): Promise<Restore> {
  const restore = await lastRestore(context);
  return restore?.reviewed === false ? restore : refuse('No restore is holding files back');
}

/** What an operator must know before files flow again. */
export function describeRestore({ backupName, backupAt, lostFiles }: Restore): string[] {
  const lost = lostFiles?.length
    ? ['These files left after that, and what made them is undone:', ...lostFiles.map((name) => `  ${name}`)]
    : ['Files may have left after that. Ask their receivers what they have had.'];
  return [
    `The database was put back to ${formatMoment(backupAt)}, from ${backupName}.`,
    ...lost,
    'New files are held, so that nothing is paid twice. Do the lost work again and withhold its files, then resume.',
  ];
}

/** Ends the holding of new files after a restore. Those already held stay so. */
export async function resumeSending(change: Change): Promise<void> {
  requireRole(change.actor, ['operator']);
  await holdingRestore(change);
  await change.db
    .updateTable('restores')
    .set({ reviewedBy: change.actor.userId })
    .where('reviewedBy', 'is', null)
    .execute();
  change.audit('resume', 'outbox');
}
