import { realpathSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Db } from '#db/store';
import { SYSTEM } from '#domain/access/actor';
import type { Site } from '#domain/site/context';
import { Trouble } from '#values/refusal';

// Works out which sent and received files a restore makes the site forget. That can be known only from the very
// database that was backed up: a copy of it does not know what the original went on to pay.

const BEGUN = 'begin backup';
export const BACKED_UP = 'back up';

const placeOf = (directory: string): string => `from ${hostname()}:${realpathSync(directory)}`;

/** Gives the backup an audit entry that no earlier copy of the database holds, and that says where it was taken. */
export async function noteBackupBegun(site: Site): Promise<void> {
  await site
    .change(SYSTEM, (change) => Promise.resolve(change.audit(BEGUN, 'database', placeOf(site.directory))))
    .catch((error: unknown) => {
      // A database that cannot be written, as on a full disk, needs its backup most.
      if (!(error instanceof Trouble)) throw error;
    });
}

/** Whether `backup` was taken of `old`, the database in `directory`. */
async function isSourceOf(old: Db, backup: Db, directory: string): Promise<boolean> {
  const newestFirst = backup.selectFrom('auditTrail').selectAll().orderBy('id', 'desc').limit(1);
  const entries = old.selectFrom('auditTrail').selectAll().orderBy('id').limit(1);
  const last = await newestFirst.executeTakeFirst();
  if (last && (await entries.where('id', '=', last.id).executeTakeFirst())?.hash !== last.hash) return false;

  const begun = await newestFirst.where('action', '=', BEGUN).executeTakeFirst();
  if (begun) return begun.detail === placeOf(directory);
  // Release 1.0 noted a backup only once it was written.
  const next = await entries
    .where('id', '>', last?.id ?? 0)
    .where('action', 'in', [BEGUN, BACKED_UP])
    .executeTakeFirst();
  return next?.action === BACKED_UP;
}

/** What a database knew and its backup does not. */
export interface Losses {
  /** Files that left, or may have. Null when that cannot be known. */
  readonly sent: readonly string[] | null;
  /** Files that were posted, which now lie in `inbox/done/`. */
  readonly received: readonly string[];
  readonly wasProduction: boolean;
}

const UNKNOWN: Losses = { sent: null, received: [], wasProduction: false };

interface Fingerprinted {
  readonly name: string;
  readonly sha256: string;
}

function namesOnlyIn(old: readonly Fingerprinted[], backup: readonly Fingerprinted[]): string[] {
  const known = new Set(backup.map(({ name, sha256 }) => sha256 + name));
  return old.filter(({ name, sha256 }) => !known.has(sha256 + name)).map(({ name }) => name);
}

const sentFiles = (db: Db): Promise<Fingerprinted[]> =>
  db
    .selectFrom('outboxFiles')
    .select(['name', 'sha256'])
    .where('state', '<>', 'waiting')
    .orderBy('id')
    .execute();

const takenFiles = (db: Db): Promise<Fingerprinted[]> =>
  db
    .selectFrom('inboxFiles')
    .select(['name', 'sha256'])
    .where('status', '=', 'taken')
    .orderBy('id')
    .execute();

/** What restores since the backup had already lost stays lost. */
async function lostEarlier(old: Db, backup: Db): Promise<(string | null)[]> {
  const known = await backup.selectFrom('restores').selectAll().execute();
  const restores = await old.selectFrom('restores').selectAll().orderBy('id').execute();
  return restores
    .filter((row) => !known.some((each) => JSON.stringify(each) === JSON.stringify(row)))
    .flatMap(({ lostFiles }) => (lostFiles === null ? [null] : (JSON.parse(lostFiles) as string[])));
}

async function compare(old: Db, backup: Db, directory: string): Promise<Losses> {
  const { training } = await old.selectFrom('installation').select('training').executeTakeFirstOrThrow();
  const wasProduction = training === 0;
  if (!(await isSourceOf(old, backup, directory))) return { ...UNKNOWN, wasProduction };

  const sent = [
    ...(await lostEarlier(old, backup)),
    ...namesOnlyIn(await sentFiles(old), await sentFiles(backup)),
  ];
  return {
    sent: sent.every((name) => name !== null) ? [...new Set(sent)] : null,
    received: namesOnlyIn(await takenFiles(old), await takenFiles(backup)),
    wasProduction,
  };
}

/** The old database, in `directory`, may be gone, too damaged to say, or not the one that was backed up. */
export function lossesOf(old: Db | null, backup: Db, directory: string): Promise<Losses> {
  return old ? compare(old, backup, directory).catch(() => UNKNOWN) : Promise.resolve(UNKNOWN);
}
