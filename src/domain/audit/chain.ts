import { hash } from 'node:crypto';
import type { Selectable } from 'kysely';
import { inBatches, insertRows } from '#db/statements';
import type { Db } from '#db/store';
import type { SiteTables } from '#db/tables/site';
import type { Actor } from '../access/actor.ts';

type Stored = Selectable<SiteTables['auditTrail']>;
export type NewEntry = Omit<Stored, 'id' | 'hash'>;

const ENTRIES_A_READ = 5000;

function hashAfter(previous: string, entry: NewEntry): string {
  const { epochMilliseconds, day, userId, action, record, detail } = entry;
  return hash('sha256', previous + JSON.stringify([epochMilliseconds, day, userId, action, record, detail]));
}

/** Half a surrogate pair would not come back from SQLite as it was hashed. */
const asStored = (text: string): string => text.replace(/\p{Surrogate}/gu, '\ufffd');

export const lastEntry = (db: Db): Promise<Stored | undefined> =>
  db.selectFrom('auditTrail').selectAll().orderBy('id', 'desc').limit(1).executeTakeFirst();

/** Adds entries to the trail, each with a hash of itself and of the hash before. Call it under the write lock. */
export async function extendChain(db: Db, entries: readonly NewEntry[]): Promise<void> {
  if (entries.length === 0) return;
  let head = (await lastEntry(db))?.hash ?? '';
  for (const batch of inBatches(entries)) {
    const rows = batch.map(({ epochMilliseconds, day, userId, action, record, detail }) => {
      const row = {
        epochMilliseconds,
        day,
        userId,
        action,
        record: asStored(record),
        detail: asStored(detail),
        hash: '',
      };
      row.hash = head = hashAfter(head, row);
      return row;
    });
    await insertRows(db, 'auditTrail', rows);
  }
}

export interface Chain {
  readonly entries: number;
  readonly head: string;
  /** The entries whose hash does not follow from their own text and the entry before. */
  readonly brokenAt: readonly number[];
}

export async function followChain(db: Db): Promise<Chain> {
  const brokenAt: number[] = [];
  let [entries, head, lastId] = [0, '', 0];
  for (;;) {
    const rows = await db
      .selectFrom('auditTrail')
      .selectAll()
      .where('id', '>', lastId)
      .orderBy('id')
      .limit(ENTRIES_A_READ)
      .execute();
    if (rows.length === 0) return { entries, head, brokenAt };
    for (const row of rows) {
      if (row.hash !== hashAfter(head, row)) brokenAt.push(row.id);
      [head, lastId] = [row.hash, row.id];
    }
    entries += rows.length;
  }
}

/** `--user` asks for no password, so the account that ran the command is the only evidence of who acted. */
export const runBy = (account: string): string => `(run by account ${account})`;

/** An entry's detail as it is stored. */
export const withAccount = ({ command }: Actor, detail: string): string =>
  command ? `${detail} ${runBy(command.account)}`.trimStart() : detail;
