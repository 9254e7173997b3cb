import { channel } from 'node:diagnostics_channel';
import { join } from 'node:path';
import { keyOf } from '#db/secrets/plugin';
import { smallQuery } from '#db/statements';
import { type Db, LockedOut, type Store } from '#db/store';
import { type Actor, refuseAuditor, SYSTEM } from '#domain/access/actor';
import { followChange } from '#domain/astra/adjustments/follow-change';
import { inheritDifferences } from '#domain/astra/adjustments/propose';
import { budgetWarnings } from '#domain/astra/budget/warnings';
import { extendChain, type NewEntry, withAccount } from '#domain/audit/chain';
import {
  type Change,
  type Context,
  type Site,
  type Snapshot,
  STORING_A_FILE,
  type Surroundings,
} from '#domain/site/context';
import { holdAfterFailover } from '#domain/site/restores';
import type { Setting } from '#domain/site/setting';
import { siteTimeZone } from '#domain/site/settings';
import { runCommand } from '#machine/commands';
import { Folder } from '#machine/folder';
import { askLdap } from '#machine/ldap';
import { momentAt } from '#values/moment';
import { messageOf, Refusal, Trouble } from '#values/refusal';

/** Tells how many milliseconds each change waited for the write lock. */
export const LOCK_WAITS = channel('greenbar:lock-waits');

interface Configuration extends Pick<Context, 'training' | 'setting'> {
  readonly clockEpochMilliseconds: number | null;
  readonly inheritsPay: boolean;
}

const installations = smallQuery((db) => db.selectFrom('installation').selectAll());
const storedSettings = smallQuery((db) => db.selectFrom('settings').selectAll());

async function loadConfiguration(db: Db): Promise<Configuration> {
  const [installation] = await installations(db);
  if (!installation) throw new Error('The database has no installation');
  // A process that had lost its server while `encrypt` ran must not go on with plain text or the old key.
  if ((installation.keyId ?? undefined) !== keyOf(db)?.id)
    throw new Trouble('The database has been encrypted with a new key. Start Greenbar again');
  const rows = await storedSettings(db);
  const stored = new Map(rows.map((row) => [row.name, row.value]));
  const parsed = new Map<string, unknown>();
  return {
    training: installation.training === 1,
    clockEpochMilliseconds: installation.clockEpochMilliseconds,
    inheritsPay: installation.inheritsPay === 1,
    setting<T>({ name, type, fallback }: Setting<T>): T {
      const text = stored.get(name);
      if (text === undefined) return fallback;
      if (!parsed.has(name)) parsed.set(name, type.parse(text));
      return parsed.get(name) as T;
    },
  };
}

async function runChange<T>(
  context: Snapshot,
  work: (change: Change) => Promise<T>,
  afterCommit: Change['afterCommit'],
): Promise<T> {
  const { epochMilliseconds, day } = context.now;
  const { actor } = context;
  const { userId } = actor;
  const entries: NewEntry[] = [];
  const audit: Change['audit'] = (action, record, detail = '') =>
    void entries.push({ epochMilliseconds, day, userId, action, record, detail: withAccount(actor, detail) });
  let heeded = 0;
  const warnings: Change['warnings'] = () => {
    const fresh = entries.slice(heeded);
    heeded = entries.length;
    return budgetWarnings(context, fresh);
  };
  const change = { ...context, audit, warnings, afterCommit };
  const result = await work(change);
  await followChange(change, entries);
  await extendChain(context.db, entries);
  return result;
}

/** For a fault after the commit. Its usual advice, to try again, is left out, since the change is stored. */
function afterSaving(error: unknown): Error {
  if (error instanceof Refusal) return error;
  const [fault = ''] = messageOf(error).split('. ');
  return new Trouble(`Saved, but its files wait. ${fault}`, { cause: error });
}

/** Gives the domain its contexts on an open store. */
export function siteOn(directory: string, store: Store, servesTerminals = false): Site {
  let cache = { version: NaN, values: new Map<string, Promise<unknown>>() };
  const surroundings: Surroundings = {
    presences: store.presences,
    folder: (name) => new Folder(join(directory, name)),
    runCommand,
  };

  function contextOf(db: Db, actor: Actor, configuration: Configuration): Context {
    const { training, setting, clockEpochMilliseconds } = configuration;
    const { presences, folder } = surroundings;
    // The one place where the business reads the wall clock.
    const now = momentAt(clockEpochMilliseconds ?? Date.now(), setting(siteTimeZone));
    return { db, actor, now, training, setting, presences, folder, runCommand };
  }

  function snapshotOf(transaction: Db, actor: Actor, configuration: Configuration): Snapshot {
    return { ...contextOf(transaction, actor, configuration), isSnapshot: true };
  }

  /** When an import holds the write lock too long, a job goes on waiting. A person is told to try again. */
  async function transact<T>(actor: Actor, work: (db: Db) => Promise<T>): Promise<T> {
    try {
      return await store.transact(work);
    } catch (error) {
      if (!(error instanceof LockedOut && (await store.presences.isUnderWay(STORING_A_FILE)))) throw error;
      if (actor.system) return transact(actor, work);
      throw new Trouble('A large file is being imported. Nothing was saved; try again in a minute');
    }
  }

  const site: Site = {
    ...surroundings,
    askLdap,
    directory,
    store,
    servesTerminals,
    cached<T>(key: string, load: (db: Db) => Promise<T>): Promise<T> {
      const { values } = cache;
      if (!values.has(key)) {
        const loading = load(store.reader);
        values.set(key, loading);
        loading.catch(() => values.delete(key));
      }
      return values.get(key) as Promise<T>;
    },
    async read(actor) {
      const version = await store.version();
      if (version !== cache.version) cache = { version, values: new Map() };
      return contextOf(store.reader, actor, await site.cached('configuration', loadConfiguration));
    },
    snapshot: (actor, work) =>
      store.snapshot(async (db) => work(snapshotOf(db, actor, await loadConfiguration(db)))),
    async whilePresent(activity, work) {
      const presence = await store.presences.announce(activity);
      try {
        return await work(presence.name);
      } finally {
        await presence.end();
      }
    },
    async change(actor, work, reach) {
      if (reach !== 'personal') refuseAuditor(actor);
      const followUps = new Set<(site: Site) => Promise<void>>();
      const afterCommit: Change['afterCommit'] = (next) => void followUps.add(next);
      const askedAt = performance.now();
      const result = await transact(actor, async (db) => {
        LOCK_WAITS.publish(performance.now() - askedAt);
        const configuration = await loadConfiguration(db);
        const snapshot = snapshotOf(db, actor, configuration);
        if (configuration.inheritsPay)
          await runChange({ ...snapshot, actor: SYSTEM }, inheritDifferences, afterCommit);
        if (await store.hasFailedOver(db))
          await runChange({ ...snapshot, actor: SYSTEM }, holdAfterFailover, afterCommit);
        return runChange(snapshot, work, afterCommit);
      });
      // The change stands by now, so one follow-up that fails does not keep back the others.
      const failures: unknown[] = [];
      for (const followUp of followUps) await followUp(site).catch((error: unknown) => failures.push(error));
      if (failures.length > 0) throw afterSaving(failures[0]);
      return result;
    },
    close: () => store.close(),
  };
  return site;
}
