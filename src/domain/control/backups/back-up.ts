import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isSealedCopy } from '#db/backup/copy';
import { refuse } from '#values/refusal';
import { SYSTEM } from '../../access/actor.ts';
import { writeBackup, writeOwnBackup } from '../../site/backup-file.ts';
import type { Context, Site } from '../../site/context.ts';
import { nightlyBackupsKept } from '../settings.ts';

const NIGHTLY = /^nightly-\d{4}-\d\d-\d\d\.db$/;
/** What a killed backup leaves. */
const NIGHTLY_DRAFT = /^\.nightly-.*\.part$/;

/** Replaces an earlier backup, and no other file. */
export async function backUpTo(site: Site, path: string): Promise<void> {
  const there = statSync(path, { throwIfNoEntry: false });
  if (there && !there.isFile())
    refuse(`${path} is not a file. Name one, such as ${join(path, 'greenbar.db')}`);
  const isOurs = [`${site.databaseFile}-wal`, `${site.databaseFile}-shm`].some(
    (file) => there && statSync(file, { throwIfNoEntry: false })?.ino === there.ino,
  );
  if (there && (isOurs || (there.size > 0 && !isSealedCopy(path))))
    refuse(`${path} exists and is not a backup. Choose another name`);
  await writeBackup(site.databaseFile, path);
  await site.change(SYSTEM, (change) => Promise.resolve(change.audit('back up', 'database', path)));
}

/** A second on the same day takes the place of the first. Gives its path. */
export async function backUpNightly(site: Site): Promise<string> {
  const path = join(site.folder('backups'), `nightly-${(await site.read(SYSTEM)).now.day}.db`);
  await writeOwnBackup(site.databaseFile, path);
  return path;
}

/** Removes the oldest nightly backups and gives their names. Any other file in the folder stays. */
export function rotateBackups(site: Site, context: Context): string[] {
  const folder = site.folder('backups');
  const names = readdirSync(folder).sort();
  const old = names.filter((name) => NIGHTLY.test(name)).slice(0, -context.setting(nightlyBackupsKept));
  for (const name of [...old, ...names.filter((each) => NIGHTLY_DRAFT.test(each))])
    rmSync(join(folder, name));
  return old;
}
