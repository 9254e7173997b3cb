// A long file is stored as an unseen draft, over many short commits. The change that it belongs to only makes it
// visible. It is also deleted over many commits.
import { updateRows } from '#db/rows';
import type { Presence } from '#db/store';
import { refuse } from '#values/refusal';
import type { Actor } from '../access/actor.ts';
import type { Change, Site } from '../site/context.ts';
import { giveWay } from '../site/give-way.ts';
import { clearUnseenFiles } from './delivery.ts';
import {
  addToSpool,
  MOST_PAGES_AT_ONCE,
  announceFile,
  insertFile,
  type NewSpoolFile,
  storingSteps,
} from './spool-files.ts';

/** Puts a file in the spool, and gives its number. */
export type Spooling = (change: Change) => Promise<number>;

/** Readies a file for the change that spools it. Files that are all drafted, or all not, are numbered in order. */
export type Drafting = (file: NewSpoolFile, isDrafted?: boolean) => Promise<Spooling>;

const isLong = ({ pages, csv }: NewSpoolFile): boolean =>
  pages.length > MOST_PAGES_AT_ONCE || (typeof csv === 'object' && csv.length > MOST_PAGES_AT_ONCE / 10);

async function storeDraft(site: Site, actor: Actor, file: NewSpoolFile, presence: string): Promise<Spooling> {
  const id = await site.change(actor, (change) => insertFile(change, file, presence), 'personal');
  for (const store of storingSteps(id, file)) {
    await site.change(actor, ({ db }) => store(db), 'personal');
    await giveWay();
  }
  return async (change) => {
    const own = change.db
      .selectFrom('spoolFiles')
      .select('id')
      .where((where) => where.and({ id, presence }));
    if (!(await own.executeTakeFirst()))
      refuse('The printout was lost before it was spooled. Print it again');
    await updateRows(change.db, 'spoolFiles', { id }, { presence: null });
    announceFile(change, id, file);
    return id;
  };
}

/** What `work` has drafted and not spooled is cleared away: at once, or after a crash by the next such work. */
export async function withDrafts<T>(
  site: Site,
  actor: Actor,
  work: (draft: Drafting) => Promise<T>,
): Promise<T> {
  let presence: Presence | undefined;
  try {
    return await work(async (file, isDrafted = isLong(file)) => {
      if (!isDrafted) return (change) => addToSpool(change, file);
      presence ??= await site.presences.announce('spooling');
      return storeDraft(site, actor, file, presence.name);
    });
  } finally {
    await presence?.end();
    // The outcome of the work matters more, and what is left stays unseen.
    if (presence) await clearUnseenFiles(site).catch(() => undefined);
  }
}
