import type { Day } from '#values/day';
import { text } from '#values/value-type';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';

export interface Holiday {
  readonly day: Day;
  readonly name: string;
}

export const holidayNameType = text(40);

export function listHolidays({ db, actor }: Context): Promise<Holiday[]> {
  requireRole(actor, ['operator']);
  return db.selectFrom('holidays').selectAll().orderBy('day').execute();
}

export async function storeHoliday(change: Change, { day, name }: Holiday): Promise<Outcome> {
  requireRole(change.actor, ['operator']);
  const stored = await change.db
    .selectFrom('holidays')
    .select('name')
    .where('day', '=', day)
    .executeTakeFirst();
  if (stored?.name === name) return 'unchanged';
  await change.db
    .insertInto('holidays')
    .values({ day, name })
    .onConflict((conflict) => conflict.column('day').doUpdateSet({ name }))
    .execute();
  change.audit(stored ? 'change' : 'add', `holiday ${day}`, name);
  return stored ? 'changed' : 'added';
}

export async function removeHoliday(change: Change, day: Day): Promise<void> {
  requireRole(change.actor, ['operator']);
  await change.db.deleteFrom('holidays').where('day', '=', day).execute();
  change.audit('delete', `holiday ${day}`);
}
