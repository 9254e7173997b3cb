import { type Moment, momentAt } from '#values/moment';
import { lastEntry } from '../audit/chain.ts';
import type { Change, Context } from './context.ts';
import { siteTimeZone } from './settings.ts';

/** The database was put back from a backup, so it has forgotten whatever was done after that was taken. */
export interface Restore {
  readonly id: number;
  readonly at: Moment;
  readonly backupName: string;
  /** The last change that the backup holds. */
  readonly backupAt: Moment;
  /** What left through the outbox in the forgotten time. Null when that cannot be known. */
  readonly lostFiles: readonly string[] | null;
  /** An operator has said that nothing more will be sent a second time. */
  readonly reviewed: boolean;
}

export async function lastRestore(context: Context): Promise<Restore | undefined> {
  const row = await context.db
    .selectFrom('restores')
    .selectAll()
    .where('id', '=', ({ selectFrom }) => selectFrom('restores').select(({ fn }) => fn.max('id').as('id')))
    .executeTakeFirst();
  if (!row) return undefined;
  const zone = context.setting(siteTimeZone);
  return {
    id: row.id,
    at: momentAt(row.restoredEpochMilliseconds, zone),
    backupName: row.backupName,
    backupAt: momentAt(row.backupEpochMilliseconds, zone),
    lostFiles: row.lostFiles === null ? null : (JSON.parse(row.lostFiles) as string[]),
    reviewed: row.reviewedBy !== null,
  };
}

/** Holds the files that may have been sent since the backup was taken. Gives the time of the backup's last change. */
export async function holdAfterRestore(
  change: Change,
  backupName: string,
  lostFiles: Restore['lostFiles'],
): Promise<Moment> {
  const { db, now } = change;
  const last = await lastEntry(db);
  const backupAt = momentAt(last?.epochMilliseconds ?? now.epochMilliseconds, change.setting(siteTimeZone));
  const unreviewed = await db.selectFrom('restores').select('id').where('reviewedBy', 'is', null).execute();
  await db
    .insertInto('restores')
    .values({
      backupName,
      backupEpochMilliseconds: backupAt.epochMilliseconds,
      restoredEpochMilliseconds: now.epochMilliseconds,
      lostFiles: lostFiles && JSON.stringify(lostFiles),
      reviewedBy: lostFiles?.length === 0 && unreviewed.length === 0 ? change.actor.userId : null,
    })
    .execute();
  await db
    .updateTable('outboxFiles')
    .set({ state: 'held', note: 'It may have left after the backup was taken' })
    .where('state', 'in', ['waiting', 'drafted'])
    .execute();
  change.audit('restore', 'database', backupName);
  return backupAt;
}

/** A standby server cannot prove that it had every commit, so every failover is treated as a restore. */
export const holdAfterFailover = (change: Change): Promise<Moment> =>
  holdAfterRestore(change, 'a server that took over', null);
