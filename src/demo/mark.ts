import type { Change, Context } from '#domain/site/context';

// The mark is a row of the audit trail, which no command can forge and which goes wherever the data goes.
const ACTION = 'build';
const RECORD = 'demo';

export function markAsDemo(change: Change): void {
  change.audit(ACTION, RECORD);
}

export async function isDemo({ db, training }: Context): Promise<boolean> {
  const marks = await db
    .selectFrom('auditTrail')
    .select('id')
    .where('record', '=', RECORD)
    .where('action', '=', ACTION)
    .execute();
  return training && marks.length > 0;
}
