// A server of the earlier release that stayed up would go on writing by its old rules, into tables that it does not know.
import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isBehind, migrate } from '#db/migrate';
import type { Store } from '#db/store';
import { refusalOf } from '#values/refusal';

/** About two seconds in all, which lets a command of the earlier release end. */
const TRIES = 20;
const LONGEST_PAUSE_MILLISECONDS = 200;
const UPGRADE = 'upgrade';

interface Database {
  open(): Promise<Store>;
  /** Refuses while any connection has it open, also one of this process. */
  requireUnused(): Promise<void>;
}

/** Opens a database. One that needs an upgrade is opened only once no other program is using it. */
export async function openForUpgrade(database: Database): Promise<Store> {
  for (let tries = 1; ; tries++) {
    const store = await database.open();
    let isReady = false;
    try {
      // A program that is already upgrading the database has checked that nobody else uses it.
      isReady = !(await isBehind(store.reader)) || (await store.presences.isUnderWay(UPGRADE));
      if (isReady) return store;
    } finally {
      if (!isReady) await store.close();
    }
    try {
      await database.requireUnused();
      break;
    } catch (error) {
      if (tries === TRIES) throw error;
      refusalOf(error);
    }
    await sleep(randomInt(LONGEST_PAUSE_MILLISECONDS));
  }
  return database.open();
}

/** As `migrate`. Meanwhile other programs of this release wait for it, instead of refusing a database in use. */
export async function upgrade(store: Store, backUp: (last: string) => Promise<void>): Promise<void> {
  const presence = (await isBehind(store.reader)) ? await store.presences.announce(UPGRADE) : undefined;
  await migrate(store, backUp).finally(() => presence?.end());
}
