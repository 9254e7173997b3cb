// The files that are kept for one user. Every query here names the actor, so nothing reaches another's.
import { createHash } from 'node:crypto';
import { findRow, findRows, insertNumbered, type Row, updateRows } from '#db/rows';
import type { FileParts } from '#machine/whole-file';
import { refuse } from '#values/refusal';
import { cleanText, counted } from '#values/text';
import { type Actor, requireRole } from '../access/actor.ts';
import { GRANT_KINDS } from '../access/stored-users.ts';
import type { Change, Context, Site } from '../site/context.ts';
import { addChunks, discardFile, inPortions } from './chunks.ts';
import { areaRetentionDays, largestUploadMegabytes, uploadAreaMegabytes } from './settings.ts';

export type StoredFile = Row<'areaFiles'>;
type Folder = StoredFile['folder'];

const MEGABYTE = 2 ** 20;
const MOST_UPLOADS = 200;
const LONGEST_NAME_BYTES = 200;
const MILLISECONDS_A_DAY = 86_400_000;

const grantsOf = (actor: Actor): string => JSON.stringify(GRANT_KINDS.map((kind) => actor[kind]));

export const fileRecord = ({
  userId,
  folder,
  name,
}: Pick<StoredFile, 'userId' | 'folder' | 'name'>): string => `file ${userId}/${folder}/${name}`;

/** A Mac sends accents apart from their letters, and other systems do not. */
function plainName(given: string): string {
  const name = given.normalize('NFC');
  if (Buffer.byteLength(name) > LONGEST_NAME_BYTES)
    refuse(`A file's name may have at most ${LONGEST_NAME_BYTES} bytes`);
  if (name !== cleanText(name) || /^$|^\.|[/\\\p{C}]/u.test(name))
    refuse("A file's name may hold no slash or control character, and may not begin with a dot or a space");
  return name;
}

/** By name. */
export async function storedFiles({ db, actor }: Context, folder: Folder): Promise<StoredFile[]> {
  const files = await findRows(
    db,
    'areaFiles',
    { userId: actor.userId, folder, state: 'whole' },
    'name',
    'id',
  );
  return files.filter(({ grants }) => grants === null || grants === grantsOf(actor));
}

export async function findStoredFile(
  context: Context,
  folder: Folder,
  name: string,
): Promise<StoredFile | undefined> {
  return (await storedFiles(context, folder)).find((file) => file.name === name.normalize('NFC'));
}

export const refuseMissing = (folder: string, name: string): never =>
  refuse(`There is no file ${cleanText(name).slice(0, LONGEST_NAME_BYTES)} in ${folder}/`);

export async function storedFile(context: Context, folder: Folder, name: string): Promise<StoredFile> {
  return (await findStoredFile(context, folder, name)) ?? refuseMissing(folder, name);
}

/** Uploads that are still arriving count too, so that several at once cannot pass the limit together. */
async function requireRoom(
  { db, actor, setting }: Context,
  name: string,
  id: number,
  bytes: number,
): Promise<void> {
  const [largest, room] = [setting(largestUploadMegabytes), setting(uploadAreaMegabytes)];
  if (largest === 0) refuse('This site takes no uploads');
  if (bytes > largest * MEGABYTE) refuse(`${name} is larger than ${largest} MB, the limit for an upload`);
  const all = await findRows(db, 'areaFiles', {
    userId: actor.userId,
    folder: 'upload',
    state: ['whole', 'arriving'],
  });
  const others = all.filter((file) => file.id !== id && !(file.name === name && file.state === 'whole'));
  if (others.length >= MOST_UPLOADS) refuse(`upload/ already holds ${MOST_UPLOADS} files. Remove some first`);
  if (others.reduce((sum, file) => sum + file.bytes, bytes) > room * MEGABYTE)
    refuse(`With ${name}, upload/ would hold more than ${room} MB. Remove some files first`);
}

async function takeAway(change: Change, id: number): Promise<void> {
  await updateRows(change.db, 'areaFiles', { id }, { state: 'removed' });
  change.afterCommit((site) => discardFile(site, id));
}

async function vacate(change: Change, folder: Folder, name: string): Promise<void> {
  const match = { userId: change.actor.userId, folder, name, state: 'whole' } as const;
  for (const { id } of await findRows(change.db, 'areaFiles', match)) await takeAway(change, id);
}

export interface NewFile {
  readonly folder: Folder;
  readonly name: string;
  /** What the sender says is coming, so that a file too large is refused before any of it is read. */
  readonly announcedBytes?: number;
  /** Runs in the transaction that makes the file whole. */
  audit?(change: Change, file: StoredFile): void;
}

/** The file appears, in place of any of its name, once all of `content` has come. If that throws, nothing stays. */
export async function storeFile(
  site: Site,
  actor: Actor,
  file: NewFile,
  content: FileParts,
): Promise<StoredFile> {
  const { folder, announcedBytes = 0 } = file;
  const name = plainName(file.name);
  const store = <T>(work: (change: Change) => Promise<T>): Promise<T> =>
    site.change(actor, work, folder === 'upload' ? 'records' : 'personal');
  const id = await store(async (change) => {
    if (folder === 'upload') await requireRoom(change, name, 0, announcedBytes);
    return insertNumbered(change.db, 'areaFiles', {
      userId: actor.userId,
      folder,
      name,
      state: 'arriving',
      bytes: 0,
      sha256: '',
      grants: folder === 'spool' ? grantsOf(actor) : null,
      createdEpochMilliseconds: change.now.epochMilliseconds,
    });
  });
  const arriving = async ({ db }: Context): Promise<StoredFile> =>
    (await findRow(db, 'areaFiles', { id, state: 'arriving' })) ?? refuse(`${name} took too long to arrive`);
  const hash = createHash('sha256');
  try {
    for await (const portion of inPortions(content)) {
      hash.update(portion);
      await store(async (change) => {
        const { bytes } = await arriving(change);
        if (folder === 'upload') await requireRoom(change, name, id, bytes + portion.length);
        await addChunks(change.db, id, bytes, portion);
        await updateRows(change.db, 'areaFiles', { id }, { bytes: bytes + portion.length });
      });
    }
  } catch (error) {
    // If the database is at fault this fails too, and the purge does it.
    await discardFile(site, id).catch(() => undefined);
    throw error;
  }
  return store(async (change) => {
    const finish = { state: 'whole', sha256: hash.digest('hex') } as const;
    const whole = { ...(await arriving(change)), ...finish };
    if (folder !== 'transit') await vacate(change, folder, name);
    await updateRows(change.db, 'areaFiles', { id }, finish);
    file.audit?.(change, whole);
    return whole;
  });
}

export async function removeFile(change: Change, file: StoredFile): Promise<void> {
  await takeAway(change, file.id);
  if (file.folder !== 'transit') change.audit('delete', fileRecord(file));
}

export async function renameUpload(change: Change, from: string, to: string): Promise<void> {
  const [file, name] = [await storedFile(change, 'upload', from), plainName(to)];
  if (name === file.name) return;
  await vacate(change, 'upload', name);
  await updateRows(change.db, 'areaFiles', { id: file.id }, { name });
  change.audit('rename', fileRecord(file), `to ${name}`);
}

/** Deletes everyone's files that are past their retention, and gives their count. What a crash left goes after a day. */
export async function purgeFileAreas(change: Change): Promise<number> {
  requireRole(change.actor, ['operator']);
  const days = change.setting(areaRetentionDays);
  let purged = 0;
  for (const file of await findRows(change.db, 'areaFiles', {}, 'id')) {
    const isListed = file.state === 'whole' && file.folder !== 'transit';
    const age = change.now.epochMilliseconds - file.createdEpochMilliseconds;
    if (age < (isListed ? days : 1) * MILLISECONDS_A_DAY) continue;
    await takeAway(change, file.id);
    if (!isListed) continue;
    change.audit('purge', fileRecord(file), `after ${counted(days, 'day')}`);
    purged += 1;
  }
  return purged;
}
