import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { keyOf } from '#db/secrets/plugin';
import { isSealedCopy, unpackCopy } from '#db/sqlite/backup-file';
import { resealSqlite } from '#db/sqlite/reseal';
import { SYSTEM } from '#domain/access/actor';
import { verify } from '#domain/audit/verify';
import { BACKED_UP, noteBackupBegun } from './restore-losses.ts';
import { nightlyBackupsKept } from '#domain/control/settings';
import type { Context, Site } from '#domain/site/context';
import { publishDraft, removeAbandoned } from '#machine/whole-file';
import type { Day } from '#values/day';
import { Refusal, refuse, Trouble } from '#values/refusal';
import { databaseFileIn, openSite, writeBackup } from './installation.ts';
import { keyFileOf, keyFor, newestKey, WrongKey } from './key-file.ts';
import { toNewestKey } from './resealing.ts';

const FAULTS_SHOWN = 10;
const SCRATCH = '.greenbar-checking-';

export interface CheckedCopy {
  /** The backup as an installation of its own, brought up to this release. */
  readonly copy: Site;
  readonly report: readonly string[];
  /** Whether its seal shows that a holder of the key wrote it. */
  readonly isKeyed: boolean;
}

interface Checking {
  /** Where the scratch copy is made. */
  readonly directory: string;
  readonly keyFile: string | undefined;
  /** Whether the copy is then brought under the newest key of `keyFile`. */
  readonly seals?: boolean;
}

/** Gives `work` a scratch copy of a backup that verifies. The backup itself is only read. */
export async function withCheckedCopy<T>(
  backup: string,
  { directory, keyFile, seals }: Checking,
  work: (checked: CheckedCopy) => Promise<T> | T,
): Promise<T> {
  const found = statSync(backup, { throwIfNoEntry: false });
  if (!found?.isFile()) refuse(`There is no file ${backup}`);
  const live = statSync(databaseFileIn(directory), { throwIfNoEntry: false });
  if (found.ino === live?.ino && found.dev === live.dev)
    refuse(`${backup} is the live database, not a backup`);

  await removeAbandoned(directory, SCRATCH);
  const folder = mkdtempSync(join(directory, `${SCRATCH}${process.pid}.`));
  let copy: Site | undefined;

  async function check(): Promise<CheckedCopy> {
    const sealed = await unpackCopy(backup, databaseFileIn(folder), (keyId) =>
      keyFor(backup, keyId, keyFile),
    );
    copy = await openSite(folder, { isScratchCopy: true, keyFile });
    const { report, faults } = await verify(copy);
    if (faults.length > 0) refuse(faults.slice(0, FAULTS_SHOWN).join('\n'));
    const seal = `Seal: ${sealed ? 'ok' : 'none, as "greenbar backup" did not write it'}`;
    const key = keyOf((await copy.read(SYSTEM)).db);
    const plain =
      keyFile && !key ? ['Encryption: none, so neither its seal nor its audit trail is keyed'] : [];
    if (seals && keyFile && key?.id !== newestKey(keyFile).id) {
      await copy.close();
      await resealSqlite(databaseFileIn(folder), (db) => toNewestKey(db, keyFile));
      copy = await openSite(folder, { isScratchCopy: true, keyFile });
    }
    return { copy, report: [seal, ...plain, ...report], isKeyed: sealed && key !== undefined };
  }

  try {
    const checked = await check().catch((error: unknown) => {
      if (error instanceof WrongKey || !(error instanceof Refusal || error instanceof Trouble)) throw error;
      return refuse(`${backup} does not verify. ${error.message.replaceAll(databaseFileIn(folder), 'It')}`);
    });
    return await work(checked);
  } finally {
    await copy?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Refuses a backup that could not be restored. Gives the report on one that could. */
export function verifyBackup(
  backup: string,
  directory: string,
  keyFile = keyFileOf(directory),
): Promise<readonly string[]> {
  return withCheckedCopy(backup, { directory, keyFile }, ({ report }) => report);
}

const NIGHTLY = /^nightly-(\d{4}-\d\d-\d\d)\.db$/;
const UNVERIFIED = 'unverified.db';

/** A copy that does not verify is kept, as it may be the only one, but never takes the name of one that did. */
async function publishIfSound(site: Site, copy: string, path: string): Promise<readonly string[]> {
  const report = await verifyBackup(copy, site.directory);
  await publishDraft(copy, path);
  return report;
}

/** Replaces an earlier backup, and no other file. */
export async function backUpTo(site: Site, path: string): Promise<void> {
  if (!existsSync(dirname(path))) refuse(`There is no folder ${dirname(path)}`);
  const there = statSync(path, { throwIfNoEntry: false });
  if (there && !there.isFile())
    refuse(`${path} is not a file. Name one, such as ${join(path, 'greenbar.db')}`);
  const isInUse = ['', '-wal', '-shm'].some((suffix) => {
    const ours = statSync(databaseFileIn(site.directory) + suffix, { throwIfNoEntry: false });
    return there && ours?.ino === there.ino && ours.dev === there.dev;
  });
  if (there && (isInUse || (there.size > 0 && !isSealedCopy(path))))
    refuse(`${path} exists and is not a backup. Choose another name`);
  await noteBackupBegun(site);
  await writeBackup(site.store, `${path}.unverified`);
  await publishIfSound(site, `${path}.unverified`, path);
  await site.change(SYSTEM, (change) => Promise.resolve(change.audit(BACKED_UP, 'database', path)));
}

/** A second on the same day takes the place of the first. Gives its name, and the report of verifying it. */
export async function backUpNightly(site: Site): Promise<{ name: string; report: readonly string[] }> {
  const folder = site.folder('backups');
  const name = `nightly-${(await site.read(SYSTEM)).now.day}.db`;
  await noteBackupBegun(site);
  await writeBackup(site.store, folder.pathOf(UNVERIFIED), folder);
  return { name, report: await publishIfSound(site, folder.pathOf(UNVERIFIED), folder.pathOf(name)) };
}

/** Of the newest nightly backup that is still there, or of the last by hand. Either is named only once it has verified. */
export async function lastBackupDay({ db, folder }: Context): Promise<Day | undefined> {
  const byHand = await db
    .selectFrom('auditTrail')
    .select('day')
    .where('record', '=', 'database')
    .where('action', '=', BACKED_UP)
    .orderBy('id', 'desc')
    .limit(1)
    .execute();
  const nightly = folder('backups')
    .names()
    .flatMap((name) => (NIGHTLY.exec(name)?.[1] as Day | undefined) ?? []);
  return [...byHand.map(({ day }) => day), ...nightly].sort().at(-1);
}

/** Removes the oldest nightly backups and gives their names. Any other file stays. */
export function rotateBackups(site: Site, context: Context): string[] {
  const folder = site.folder('backups');
  const names = folder.names();
  const old = names.filter((name) => NIGHTLY.test(name)).slice(0, -context.setting(nightlyBackupsKept));
  for (const name of old) folder.remove(name);
  return old;
}
