// ACH entries, for those who look at them.
import { type Expression, type ExpressionBuilder, sql, type SqlBool } from 'kysely';
import { findRows, type Row } from '#db/rows';
import type { Tables } from '#db/tables';
import { addDays } from '#values/day';
import { type Cents, cents, formatMoney } from '#values/hundredths';
import { counted } from '#values/text';
import { requireRole } from '../../access/actor.ts';
import type { Context, Slice } from '../../site/context.ts';
import { idsOf } from '../queries.ts';
import { VIEWERS } from '../roles.ts';
import { corpsName, totalAmount } from '../types.ts';
import { type AchEntry, OWED } from './owed.ts';
import type { AchRequest } from './requests.ts';

export interface ListedEntry extends AchEntry {
  readonly name: string;
  readonly request: AchRequest | undefined;
  /** A check for it waits for approval or printing. */
  readonly checkWaits: boolean;
  readonly checkNumber: number | null;
}

export type AchLine = { readonly entry: ListedEntry } | { readonly notice: Row<'achNotices'> };

export interface EntryFilter {
  readonly studentId: string | null;
  readonly center: string | null;
  readonly runId: number | null;
  readonly trace: string | null;
}

const MOST_SHOWN = 500;
const RECENT_DAYS = 30;

/** The first condition lets the index of entries that are not simply sent be used. */
const isOwed = (where: ExpressionBuilder<Tables, 'achEntries'>): Expression<SqlBool> =>
  where.and([
    where('state', '<>', sql.lit('sent')),
    where('state', 'in', OWED),
    where('amount', '>', cents(0)),
  ]);

async function listed({ db }: Context, entries: readonly AchEntry[]): Promise<AchLine[]> {
  const studentId = entries.flatMap((entry) => entry.studentId ?? []);
  const students = await findRows(db, 'corpsStudents', { studentId });
  const centers = await findRows(db, 'centers', { center: entries.map(({ center }) => center) });
  const requests = await findRows(db, 'achRequests', { entryId: idsOf(entries) });
  const checks = await findRows(db, 'checkRequests', {
    id: entries.flatMap((each) => each.checkRequestId ?? []),
  });
  return entries.map((entry) => {
    const student = students.find((each) => each.studentId === entry.studentId);
    const check = checks.find(({ id }) => id === entry.checkRequestId);
    return {
      entry: {
        ...entry,
        name: student
          ? corpsName(student)
          : (centers.find((each) => each.center === entry.center)?.name ?? ''),
        request: requests.find(({ entryId }) => entryId === entry.id),
        checkWaits: check?.stage === 'pending' || check?.stage === 'approved',
        checkNumber: check?.printedNumber ?? null,
      },
    };
  });
}

/**
 * Lists requests, notices that matched no entry, entries that are owed, and other recent returns: the first 500 of
 * each.
 */
export async function linesToWorkOn(context: Context): Promise<AchLine[]> {
  const { db, actor, now } = context;
  requireRole(actor, VIEWERS);
  const entries = db.selectFrom('achEntries').selectAll().limit(MOST_SHOWN);
  const requested = await entries
    .where('id', 'in', db.selectFrom('achRequests').select('entryId'))
    .orderBy('id')
    .execute();
  const notices = await db
    .selectFrom('achNotices')
    .selectAll()
    .where('outcome', '=', 'listed')
    .orderBy('id')
    .limit(MOST_SHOWN)
    .execute();
  const owed = await entries.where(isOwed).orderBy('owedFrom').orderBy('id').execute();
  const recent = await entries
    .where('owedFrom', '>=', addDays(now.day, -RECENT_DAYS))
    .orderBy('owedFrom', 'desc')
    .orderBy('id', 'desc')
    .execute();
  const distinct = [...new Map([...requested, ...owed, ...recent].map((each) => [each.id, each])).values()];
  const lines = await listed(context, distinct);
  return lines.toSpliced(requested.length, 0, ...notices.map((notice) => ({ notice })));
}

/** The latest first. A center alone finds the center's own entries, and not its students'. */
export async function findEntries(context: Context, filter: EntryFilter, slice: Slice): Promise<AchLine[]> {
  requireRole(context.actor, VIEWERS);
  const given = Object.fromEntries(Object.entries(filter).filter(([, value]) => value !== null));
  const entries = await context.db
    .selectFrom('achEntries')
    .selectAll()
    .where((where) => where.and(given))
    .$if(filter.center !== null && filter.studentId === null, (query) => query.where('studentId', 'is', null))
    .orderBy('id', 'desc')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
  return listed(context, entries);
}

export interface Backlog {
  readonly owed: number;
  readonly amount: Cents;
  readonly unmatched: number;
}

export async function achBacklog({ db, actor }: Context): Promise<Backlog> {
  requireRole(actor, VIEWERS);
  const { owed, amount } = await db
    .selectFrom('achEntries')
    .select(({ fn }) => [fn.countAll<number>().as('owed'), fn.sum<number | null>('amount').as('amount')])
    .where(isOwed)
    .executeTakeFirstOrThrow();
  const { unmatched } = await db
    .selectFrom('achNotices')
    .select(({ fn }) => fn.countAll<number>().as('unmatched'))
    .where('outcome', '=', 'listed')
    .executeTakeFirstOrThrow();
  return { owed, amount: cents(amount ?? 0), unmatched };
}

/** For whoever finalized the run. */
export async function heldOfRun({ db }: Context, runId: number): Promise<string | undefined> {
  const held = await findRows(db, 'achEntries', { runId, state: 'held' });
  if (held.length === 0) return undefined;
  const total = totalAmount(held);
  return `${formatMoney(total)} for ${counted(held.length, 'stopped account')} is held. See SA.RC.AC`;
}

/** Of one run or of all, in the order in which they were made. */
export function allEntries({ db, actor }: Context, runId?: number): AsyncIterable<AchEntry> {
  requireRole(actor, VIEWERS);
  const entries = db.selectFrom('achEntries').selectAll().orderBy('id');
  return (runId === undefined ? entries : entries.where('runId', '=', runId)).stream();
}
