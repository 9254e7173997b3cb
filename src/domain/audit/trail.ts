import { setImmediate as letOthersWork } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Db } from '#db/store';
import type { Day } from '#values/day';
import { type Moment, momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import { requireRole } from '../access/actor.ts';
import type { Context, Slice } from '../site/context.ts';
import { siteTimeZone } from '../site/settings.ts';

export interface AuditEntry {
  readonly id: number;
  readonly at: Moment;
  readonly userId: string;
  readonly action: string;
  readonly record: string;
  readonly detail: string;
}

/** Text matches in any letter case. */
export interface AuditFilter {
  /** A whole user id. `system` also finds every `system:account`. */
  readonly userId?: string | null;
  /** Any part of the record's name. */
  readonly record?: string | null;
  readonly from?: Day | null;
  readonly to?: Day | null;
}

/** A search reads this many entries at a stretch, so that years of trail never stall the other terminals. */
export const ENTRIES_A_STRETCH = 10_000;

const literally = (text: string): string => text.toLowerCase().replace(/[!%_]/g, '!$&');

async function matchingIds(
  db: Db,
  { userId, record, from, to }: AuditFilter,
  newest: number,
  limit: number,
): Promise<number[]> {
  let query = db
    .selectFrom('auditTrail')
    .select('id')
    .where('id', '<=', newest)
    .where('id', '>', newest - ENTRIES_A_STRETCH);
  // With a colon after each, "system" begins "system:root" and "pat" does not begin "patricia".
  if (userId)
    query = query.where(sql<boolean>`lower("userId") || ':' like ${`${literally(userId)}:%`} escape '!'`);
  if (record) query = query.where(sql<boolean>`lower("record") like ${`%${literally(record)}%`} escape '!'`);
  if (from) query = query.where('day', '>=', from);
  if (to) query = query.where('day', '<=', to);
  const rows = await query.orderBy('id', 'desc').limit(limit).execute();
  return rows.map((row) => row.id);
}

/** Newest first. */
export async function auditEntries(
  context: Context,
  filter: AuditFilter,
  { offset, limit }: Slice,
): Promise<AuditEntry[]> {
  const { db } = context;
  requireRole(context.actor, ['admin']);
  if (filter.from && filter.to && filter.to < filter.from)
    refuse('Enter a To date on or after the From date', 'to');

  const last = await db
    .selectFrom('auditTrail')
    .select('id')
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
  const wanted = offset + limit;
  const ids: number[] = [];
  for (let newest = last?.id ?? 0; newest > 0 && ids.length < wanted; newest -= ENTRIES_A_STRETCH) {
    ids.push(...(await matchingIds(db, filter, newest, wanted - ids.length)));
    await letOthersWork();
  }
  if (ids.length <= offset) return [];

  const rows = await db
    .selectFrom('auditTrail')
    .selectAll()
    .where('id', 'in', ids.slice(offset))
    .orderBy('id', 'desc')
    .execute();
  const timeZone = context.setting(siteTimeZone);
  return rows.map(({ id, epochMilliseconds, userId, action, record, detail }) => ({
    id,
    at: momentAt(epochMilliseconds, timeZone),
    userId,
    action,
    record,
    detail,
  }));
}
