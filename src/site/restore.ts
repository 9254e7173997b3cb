import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { keyIdOf, migrate } from '#db/migrate';
import { withKey } from '#db/secrets/plugin';
import { replaceDatabase } from '#db/sqlite/replace';
import type { Db } from '#db/store';
import { SYSTEM } from '#domain/access/actor';
import { lastEntry } from '#domain/audit/chain';
import { type Losses, lossesOf } from './restore-losses.ts';
import { endRunsCaughtInBackup } from '#domain/control/running-jobs';
import { rememberLostFiles } from '#domain/saas/ach/lost-files';
import type { Site } from '#domain/site/context';
import { holdAfterRestore } from '#domain/site/restores';
import { sweepSpoolFolder } from '#domain/spool/delivery';
import { Folder } from '#machine/folder';
import { flush } from '#machine/whole-file';
import type { Moment } from '#values/moment';
import { refuse } from '#values/refusal';
import { cleanText } from '#values/text';
import { withCheckedCopy } from './backups.ts';
import {
  databaseFileIn,
  databaseUrlIn,
  holdsInstallation,
  makeFolders,
  refuseTwoDatabases,
  rememberDatabase,
  unlocked,
  withPostgres,
  writeBackup,
} from './installation.ts';
import { keyFileOf, keyFor, rememberKeyFile, requireKeptApart } from './key-file.ts';

export interface Restored extends Losses {
  /** The site has a key, and the backup's seal was not made with it. */
  readonly isUnproven: boolean;
  /** The last change that the backup holds. */
  readonly backupAt: Moment;
  /** Where the database that was replaced now is, if there was one. */
  readonly keptAs: string | null;
}

function freeName(directory: string): string {
  const inodeOf = (path: string): bigint | undefined =>
    statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
  const live = inodeOf(databaseFileIn(directory));
  for (let number = 1; ; number += 1) {
    const path = join(directory, `replaced-${number}.db`);
    // A restore that was cut short can leave this path as a hard link to the live database.
    if (live && inodeOf(path) === live) rmSync(path);
    if (!existsSync(path) && !existsSync(`${path}-wal`)) return path;
  }
}

type Prepared = Omit<Restored, 'keptAs' | 'isUnproven'>;

/** A backup on its way into a data folder. */
interface Move {
  readonly directory: string;
  /** The backup as an installation of its own. */
  readonly copy: Site;
  readonly backupName: string;
  /** The name under which the old database stays. */
  readonly keptAs: string;
  readonly keyFile: string | undefined;
}

/** Without its key, the old database cannot show that the backup was taken of it. */
async function readable(old: Db, keyFile: string | undefined): Promise<Db> {
  try {
    return withKey(old, keyFor('It', await keyIdOf(old), keyFile));
  } catch {
    return old;
  }
}

/** Notes the restore in the copy, with what the old database knew and the copy does not. */
async function prepareCopy(
  { directory, copy, backupName, keyFile }: Move,
  old: Db | null,
): Promise<Prepared> {
  const { db } = await copy.read(SYSTEM);
  const before = old && (await readable(old, keyFile));
  const losses = await lossesOf(before, db, directory);
  const backupAt = await copy.change(SYSTEM, async (change) => {
    if (change.training && losses.wasProduction)
      refuse(`${backupName} is of a training installation, and this one is for production`);
    const lastChange = await holdAfterRestore(change, backupName, losses.sent);
    await endRunsCaughtInBackup(change);
    if (before) await rememberLostFiles(change.db, before);
    return lastChange;
  });
  // Checks that the restore undoes must not lie in spool/, ready to print.
  await sweepSpoolFolder(new Folder(join(directory, 'spool')), db);
  makeFolders(directory);
  return { ...losses, backupAt };
}

function restoreToSqlite(move: Move): Promise<Prepared> {
  const replacement = databaseFileIn(move.copy.directory);
  return replaceDatabase({
    file: databaseFileIn(move.directory),
    replacement,
    keptAs: move.keptAs,
    async prepare(old) {
      const outcome = await prepareCopy(move, old);
      await move.copy.close();
      await flush(replacement);
      return outcome;
    },
  });
}

/** Whether `target` holds this backup and nothing since, as a move that was cut short leaves it. */
async function holdsOnlyBackup(target: Db, { copy, keyFile }: Move): Promise<boolean> {
  const db = await readable(target, keyFile);
  const own = await lastEntry((await copy.read(SYSTEM)).db);
  const since = await db
    .selectFrom('auditTrail')
    .select(['action', 'hash'])
    .where('id', '>=', own?.id ?? 0)
    // A restore also ends the job that took the backup.
    .where((where) => where.or([where('id', '=', own?.id ?? 0), where('action', '<>', 'run')]))
    .orderBy('id')
    .limit(3)
    .execute();
  return since.length === 2 && since[0]?.hash === own?.hash && since[1]?.action === 'restore';
}

/** A SQLite database in the folder is set aside, as the site leaves it for the server. */
function restoreToPostgres(move: Move, url: string): Promise<Prepared> {
  const { directory, copy, keptAs } = move;
  return withPostgres(url, async (store) => {
    await store.takeOver('restore');
    const [isAttached, hasFile] = [
      databaseUrlIn(directory) === store.name,
      existsSync(databaseFileIn(directory)),
    ];
    const isOccupied =
      (await holdsInstallation(store)) &&
      ((isAttached && !hasFile) || !(await holdsOnlyBackup(store.reader, move)));
    if (isOccupied && !isAttached)
      refuse(
        `There is already an installation in ${store.name}. Use an empty database. ` +
          'To restore over that one, "greenbar attach" a new folder to it, and restore there',
      );
    if (isOccupied && hasFile) refuseTwoDatabases(directory);
    return replaceDatabase({
      file: databaseFileIn(directory),
      replacement: null,
      keptAs,
      async prepare(onSqlite) {
        const outcome = await prepareCopy(move, isOccupied ? store.reader : onSqlite);
        if (isOccupied) await writeBackup(await unlocked(store, move.keyFile), keptAs);
        await migrate(store);
        const { loadBackup } = await import('#db/postgres/backup');
        await copy.snapshot(SYSTEM, ({ db }) => loadBackup(db.withoutPlugins(), store));
        await rememberDatabase(directory, store);
        return outcome;
      },
    });
  });
}

/**
 * Puts a backup that verifies in the place of the installation's database, or makes an installation of it.
 * With the `url` of a PostgreSQL database, the site moves there. With a key file, the site is encrypted, whether or
 * not the backup was.
 */
export async function restore(
  directory: string,
  backup: string,
  url = databaseUrlIn(directory),
  keyFile = keyFileOf(directory),
): Promise<Restored> {
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  if (keyFile) requireKeptApart(keyFile, directory);
  return withCheckedCopy(backup, { directory, keyFile, seals: true }, async ({ copy, isKeyed }) => {
    const move = {
      directory,
      copy,
      keyFile,
      backupName: cleanText(basename(backup)),
      keptAs: freeName(directory),
    };
    const outcome = await (url ? restoreToPostgres(move, url) : restoreToSqlite(move));
    if (keyFile) await rememberKeyFile(directory, keyFile);
    await flush(directory);
    const isUnproven = keyFile !== undefined && !isKeyed;
    return { ...outcome, isUnproven, keptAs: existsSync(move.keptAs) ? move.keptAs : null };
  });
}
