import { sql } from 'kysely';
import { keyOf } from '#db/secrets/plugin';
import type { Db } from '#db/store';
import type { Day } from '#values/day';
import { type Moment, momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import { nextTurn } from '#values/turns';
import { hasRole, requireRole, type Role } from '../access/actor.ts';
import { COORDINATORS } from '../astra/roles.ts';
import { beginsWith, contains } from '../records/search.ts';
import type { Context, Slice } from '../site/context.ts';
import { siteTimeZone } from '../site/settings.ts';
import { lastEntry } from './chain.ts';
import { inOwnQuals } from './own-quals.ts';
import {
  bulkEntryMatcher,
  KINDS_OF_MANY_CHECKS,
  KINDS_WITH_SUBJECTS,
  type StoredEntry,
  subjectsOf,
} from './subjects.ts';

export interface AuditEntry {
  readonly id: number;
  readonly at: Moment;
  readonly userId: string;
  readonly action: string;
  readonly record: string;
  /** Whom and what the record concerns, where its name does not say. Otherwise empty. */
  readonly subject: string;
  readonly detail: string;
}

/** Text matches in any letter case. */
export interface AuditFilter {
  /** A whole user id. `system` also finds every `system:account`. */
  readonly userId?: string | null;
  /** Any part of the record's name, its subject or the detail. */
  readonly record?: string | null;
  readonly from?: Day | null;
  readonly to?: Day | null;
}

/** A search reads this many entries at a stretch, so that years of trail never stall the other terminals. */
export const ENTRIES_A_BATCH = 2000;

/** The entries of one stretch that may match: only their subjects are left to look at. */
function candidates(
  db: Db,
  { userId, record, from, to }: AuditFilter,
  newest: number,
): Promise<StoredEntry[]> {
  let query = db
    .selectFrom('auditTrail')
    .select(['id', 'epochMilliseconds', 'day', 'userId', 'action', 'record', 'detail'])
    .where('id', '<=', newest)
    .where('id', '>', newest - ENTRIES_A_BATCH);
  // With a colon after each, "system" begins "system:root" and "pat" does not begin "patricia".
  if (userId)
    query = query.where(beginsWith(sql<string>`lower("userId") || ':'`, `${userId.toLowerCase()}:`));
  // SQL cannot look inside an encrypted detail, so there every entry may match.
  if (record && !keyOf(db))
    query = query.where(({ or, eb }) =>
      or([
        contains(sql<string>`lower("record" || ' ' || "detail")`, [record.toLowerCase()]),
        ...[...KINDS_WITH_SUBJECTS, ...KINDS_OF_MANY_CHECKS].map((kind) => eb('record', 'like', `${kind}%`)),
      ]),
    );
  if (from) query = query.where('day', '>=', from);
  if (to) query = query.where('day', '<=', to);
  return query.orderBy('id', 'desc').execute();
}

/** Gives a filter that keeps the entries which mention the text. */
async function mentioning(db: Db, text: string): Promise<(entries: StoredEntry[]) => Promise<StoredEntry[]>> {
  const coversCheck = await bulkEntryMatcher(db, text);
  const sought = text.toLowerCase();
  return async (entries) => {
    const subjects = await subjectsOf(db, entries);
    const wordsOf = ({ id, record, detail }: StoredEntry): string =>
      [record, subjects.get(id), detail].filter(Boolean).join(' ').toLowerCase();
    return entries.filter((entry) => wordsOf(entry).includes(sought) || coversCheck(entry));
  };
}

export const TRAIL_READERS: readonly Role[] = ['admin', ...COORDINATORS];

/** Newest first. A coordinator gets only ASTRA's entries in their quals. */
export async function auditEntries(
  context: Context,
  filter: AuditFilter,
  { offset, limit }: Slice,
): Promise<AuditEntry[]> {
  const { db } = context;
  requireRole(context.actor, TRAIL_READERS);
  if (filter.from && filter.to && filter.to < filter.from)
    refuse('Enter a To date on or after the From date', 'to');

  const last = await lastEntry(db);
  const wanted = offset + limit;
  const narrow = filter.record ? await mentioning(db, filter.record) : undefined;
  const found: StoredEntry[] = [];
  for (let newest = last?.id ?? 0; newest > 0 && found.length < wanted; newest -= ENTRIES_A_BATCH) {
    const all = await candidates(db, filter, newest);
    const entries = hasRole(context.actor, ['admin']) ? all : await inOwnQuals(context, all);
    found.push(...(narrow ? await narrow(entries) : entries));
    await nextTurn();
  }

  const page = found.slice(offset, wanted);
  const subjects = await subjectsOf(db, page);
  const timeZone = context.setting(siteTimeZone);
  return page.map(({ id, epochMilliseconds, userId, action, record, detail }) => ({
    id,
    at: momentAt(epochMilliseconds, timeZone),
    userId,
    action,
    record,
    subject: subjects.get(id) ?? '',
    detail,
  }));
}
