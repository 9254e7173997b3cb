// Every step can be done again, so whatever a kill cuts short is finished by running the command once more.
import { existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { keyIdOf } from '#db/migrate';
import { keyIdOfCopy } from '#db/sqlite/backup-file';
import { resealSqlite } from '#db/sqlite/reseal';
import type { Resealing } from '#db/store';
import { SYSTEM } from '#domain/access/actor';
import type { Site } from '#domain/site/context';
import { isEncrypted } from '#domain/site/encryption';
import { removeSpoolCopies } from '#domain/spool/delivery';
import { isRunning, removeAbandoned } from '#machine/whole-file';
import { messageOf, refuse } from '#values/refusal';
import { cleanText, counted } from '#values/text';
import { withCheckedCopy } from './backups.ts';
import { databaseFileIn, databaseUrlIn, openSite, withPostgres, writeBackup } from './installation.ts';
import { keptFiles, sealKeptFile } from './kept-files.ts';
import { addKey, newestKey, rememberKeyFile, requireKeptApart } from './key-file.ts';
import { COPY_OF_DATABASE } from './plain-files.ts';
import { toNewestKey } from './resealing.ts';

export interface Encrypted {
  readonly keyId: string;
  readonly isNewKey: boolean;
  /** The files in the data folder that it left as they were, each with the reason. */
  readonly unreached: readonly string[];
}

/** Files that are not sealed: the database itself, and those that hold nobody's records. */
const OWN_FILES =
  /^(greenbar\.db(-wal|-shm)?|database\.url|key\.path|serving\.json|locks\/.*|ssh_host_\w+(\.pub)?)$/;
/**
 * Matches a half-written file, and captures the id of the process that was writing it. Drafts in the outbox are left
 * alone, since they are still to be sent.
 */
const DRAFT = /^(?:(?:backups|spool|inbox\/done|inbox\/rejected)\/)?\.[^/]*\.(\d+)\.part[^/]*$/;
const SCRATCH_FOLDERS = ['.greenbar-checking-', '.importing-', '.printing-'];

/** Gives whether it made a key. A database that is already as it should be is left to those who are using it. */
async function sealDatabase(directory: string, keyFile: string, rotate: boolean): Promise<boolean> {
  const site = await openSite(directory, { keyFile });
  const context = await site.read(SYSTEM);
  const [keyId, isScrubbed] = await Promise.all([keyIdOf(context.db), isEncrypted(context)]).finally(() =>
    site.close(),
  );
  if (rotate && !keyId) refuse('The installation is not encrypted, so it has no key to rotate');
  const makesKey = rotate || !existsSync(keyFile);
  const onCommit = (): Promise<void> => rememberKeyFile(directory, keyFile);
  if (!makesKey && newestKey(keyFile).id === keyId && isScrubbed) return onCommit().then(() => false);

  const prepare: Resealing = async (db) => {
    if (makesKey) await addKey(keyFile);
    return { ...(await toNewestKey(db, keyFile)), onCommit };
  };
  const url = databaseUrlIn(directory);
  if (!url) await resealSqlite(databaseFileIn(directory), prepare);
  else
    await withPostgres(url, async (store) =>
      (await import('#db/postgres/reseal')).resealPostgres(store, prepare),
    );
  return makesKey;
}

/** It keeps its time, by which its age is judged. */
async function sealCopyOfDatabase({ directory }: Site, path: string, keyFile: string): Promise<void> {
  if (keyIdOfCopy(path) === newestKey(keyFile).id) return;
  const { atime, mtime } = statSync(path);
  await withCheckedCopy(path, { directory, keyFile, seals: true }, ({ copy }) =>
    writeBackup(copy.store, path),
  );
  for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
  utimesSync(path, atime, mtime);
}

/** Seals what lies in the data folder beside the database. Gives what it had to leave. */
async function sealFolder(site: Site, keyFile: string): Promise<string[]> {
  const { directory } = site;
  for (const prefix of SCRATCH_FOLDERS) await removeAbandoned(directory, prefix);
  removeSpoolCopies(site.folder('spool'));
  const kept = new Set(keptFiles(site).map((path) => relative(directory, path)));
  const unreached: string[] = [];
  const waiting = { inbox: 0, outbox: 0 };
  for (const found of readdirSync(directory, { recursive: true, encoding: 'utf8' }).sort()) {
    const [name, path] = [found.replaceAll(sep, '/'), join(directory, found)];
    const leave = (why: string): void => void unreached.push(cleanText(`${name}: ${why}`));
    const failed = (error: unknown): void =>
      leave(messageOf(error).replace(path, 'It').split('\n', 1).join(''));
    if (!statSync(path, { throwIfNoEntry: false })?.isFile() || OWN_FILES.test(name)) continue;
    const [, writer] = DRAFT.exec(name) ?? [];
    if (kept.has(found)) await sealKeptFile(site, path).catch(failed);
    else if (writer && !isRunning(Number(writer))) rmSync(path);
    else if (name.startsWith('backups/before-upgrade-')) {
      const keyId = keyIdOfCopy(path);
      const state = keyId ? `under the key ${keyId}` : 'plain';
      if (keyId !== newestKey(keyFile).id)
        leave(`It stays ${state}, for going back to an earlier release. Delete it once you are sure`);
    } else if (COPY_OF_DATABASE.test(name)) await sealCopyOfDatabase(site, path, keyFile).catch(failed);
    else if (name.startsWith('outbox/')) waiting.outbox += 1;
    else if (/^inbox\/[^/]+$/.test(name)) waiting.inbox += 1;
    else leave('It is not a file that Greenbar keeps');
  }
  if (waiting.inbox > 0) unreached.push(`inbox/: ${counted(waiting.inbox, 'file')} not yet taken`);
  if (waiting.outbox > 0)
    unreached.push(`outbox/: ${counted(waiting.outbox, 'file')}, which must stay readable to others`);
  return unreached;
}

/** Brings an installation under the newest key of `keyFile`. It makes a key if there is no such file, or to `rotate`. */
export async function encrypt(
  directory: string,
  keyFile: string,
  { rotate = false } = {},
): Promise<Encrypted> {
  if (existsSync(directory)) requireKeptApart(keyFile, directory);
  const isNewKey = await sealDatabase(directory, keyFile, rotate);
  const site = await openSite(directory);
  try {
    const keyId = newestKey(keyFile).id;
    await site.change(SYSTEM, (change) =>
      Promise.resolve(change.audit('encrypt', 'database', `key ${keyId}`)),
    );
    return { keyId, isNewKey, unreached: await sealFolder(site, keyFile) };
  } finally {
    await site.close();
  }
}
