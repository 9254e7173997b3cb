import { type Moment, momentAt } from '#values/moment';
import type { Context } from './context.ts';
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
