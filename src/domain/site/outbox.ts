import { createHash, hash } from 'node:crypto';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { insertNumbered, insertRow, updateRows } from '#db/rows';
import type { OutboxState } from '#db/tables/site';
import type { Folder } from '#machine/folder';
import { type Moment, momentAt } from '#values/moment';
import { messageOf, refuse } from '#values/refusal';
import { SYSTEM } from '../access/actor.ts';
import { beginsWith } from '../records/search.ts';
import type { Change, Context, Site } from './context.ts';
import { type FileText, inParts, storedParts } from './outbox-parts.ts';
import { lastRestore } from './restores.ts';
import { siteTimeZone } from './settings.ts';

export interface OutgoingFile {
  /** Unique for all time. Where nothing in the file makes it so, ask `nextName` or `versionName`. */
  readonly name: string;
  readonly kind: string;
  /** A file too large to hold comes in pieces, each of whole lines. */
  readonly content: FileText;
  /** Something that an operator should know. `PC.FL` shows it. */
  readonly remark?: string;
  /** The name of a file that left before a restore and paid the same. This one is then held. */
  readonly repeats?: string;
}

export interface StoredFile {
  readonly name: string;
  readonly state: OutboxState;
  readonly sha256: string;
  readonly made: Moment;
}

/** The files of a kind, or those whose names have a prefix, the latest first. */
export async function storedFiles(
  { db, setting }: Context,
  which: { kind: string } | { prefix: string },
): Promise<StoredFile[]> {
  const files = await db
    .selectFrom('outboxFiles')
    .select(['name', 'state', 'sha256', 'createdEpochMilliseconds'])
    .where((where) => ('kind' in which ? where('kind', '=', which.kind) : beginsWith('name', which.prefix)))
    .orderBy('id', 'desc')
    .execute();
  return files.map((file) => ({
    ...file,
    made: momentAt(file.createdEpochMilliseconds, setting(siteTimeZone)),
  }));
}

/** Names the next file of a series. Files with the same prefix are numbered from 1, and `ending` writes the number. */
export async function nextName(
  context: Context,
  prefix: string,
  ending: (number: number) => string,
): Promise<{ name: string; number: number; previous: StoredFile | undefined }> {
  const earlier = await storedFiles(context, { prefix });
  const number = earlier.length + 1;
  return { name: prefix + ending(number), number, previous: earlier[0] };
}

/** `reg011626.csv`, and then `reg011626-2.csv`. */
export const nextVersion = (context: Context, stem: string, extension: string): ReturnType<typeof nextName> =>
  nextName(context, stem, (number) => `${number > 1 ? `-${number}` : ''}.${extension}`);

/**
 * Names a file that may be made again, by `nextVersion` once its figures have changed.
 * If the latest version has this very content, the name is that version's, and the file must not be sent again.
 */
export async function versionName(
  context: Context,
  stem: string,
  extension: string,
  content: string,
): Promise<{ name: string; unchanged: boolean; previous: StoredFile | undefined }> {
  const { name, previous } = await nextVersion(context, stem, extension);
  const unchanged = previous?.sha256 === hash('sha256', content);
  return { name: unchanged ? previous.name : name, unchanged, previous };
}

interface DeliveryStatus {
  readonly state: OutboxState;
  readonly note?: string;
}

async function firstStatus(change: Change, { name, repeats }: OutgoingFile): Promise<DeliveryStatus> {
  const restore = await lastRestore(change);
  if (restore?.lostFiles?.includes(name))
    return { state: 'held', note: 'A file of this name left before the restore' };
  if (repeats) return { state: 'held', note: `It repeats ${repeats}, which left before the restore` };
  if (restore?.reviewed === false)
    return { state: 'held', note: 'It may repeat work that the restore undid' };
  return { state: 'waiting' };
}

/**
 * Stores the file with the change that made it; it appears in `outbox/` once that has committed.
 * One that may have left before is held instead, until an operator decides.
 */
export async function sendFile(change: Change, file: OutgoingFile): Promise<number> {
  const { name, kind, content, remark } = file;
  if (name !== basename(name)) throw new Error(`${name} is not a plain file name`);
  const { db, now } = change;
  const [parts, digest] = [inParts(content), createHash('sha256')];
  const { value: first = Buffer.alloc(0) } = (await parts.next()) as { value?: Buffer };
  const id = await insertNumbered(db, 'outboxFiles', {
    name,
    kind,
    remark,
    content: first,
    sha256: digest.update(first).copy().digest('hex'),
    createdEpochMilliseconds: now.epochMilliseconds,
    ...(await firstStatus(change, file)),
  });
  let number = 0;
  for await (const part of parts) {
    await insertRow(db, 'outboxParts', { fileId: id, number: ++number, content: part });
    digest.update(part);
  }
  if (number > 0) await updateRows(db, 'outboxFiles', { id }, { sha256: digest.digest('hex') });
  change.audit('send', `file ${name}`, kind);
  change.afterCommit(deliverFiles);
  return id;
}

/** Why a stored file has not gone to `outbox/`, for whoever made it. Null once it has. */
export async function whyUnsent({ db }: Context, name: string): Promise<string | null> {
  const { state, note } = await db
    .selectFrom('outboxFiles')
    .select(['state', 'note'])
    .where('name', '=', name)
    .executeTakeFirstOrThrow();
  if (state === 'sent') return null;
  if (state === 'withheld') return `${name} was not sent. ${note}`;
  if (state === 'held') return `${name} is held until an operator confirms it on PC.FL. ${note}`;
  return `${name} waits until outbox/ can be written. See PC.FL`;
}

/** Tells whoever made a file where it is, or why it is not there. `shownAs` stands in for its full path. */
export async function describeDelivery(context: Context, name: string, shownAs?: string): Promise<string> {
  return (await whyUnsent(context, name)) ?? `Wrote ${shownAs ?? context.folder('outbox').pathOf(name)}`;
}

interface FileContent {
  readonly name: string;
  readonly content: AsyncIterable<Buffer>;
}

async function draft(outbox: Folder, { name, content }: FileContent): Promise<DeliveryStatus> {
  await outbox.writeDraft(name, content);
  return { state: 'drafted' };
}

/** After a crash, a draft that is still there has surely not left, and one that is gone may have. */
async function publish(outbox: Folder, { name, content }: FileContent): Promise<DeliveryStatus> {
  const isThere =
    (await outbox.publishDraft(name)) ||
    (outbox.has(name) && (await buffer(content)).equals(await outbox.read(name)));
  return isThere
    ? { state: 'sent' }
    : { state: 'held', note: 'It may have left outbox/ just before a crash' };
}

const STAGES = [
  ['waiting', draft],
  ['drafted', publish],
] as const;

/** Holds the write lock while it writes, so that two processes never both deliver one file. */
async function advance(
  { db, folder }: Change,
  id: number,
  [state, move]: (typeof STAGES)[number],
): Promise<void> {
  const file = await db
    .selectFrom('outboxFiles')
    .select('name')
    .where('id', '=', id)
    .where('state', '=', state)
    .executeTakeFirst();
  if (!file) return;
  const outbox = folder('outbox');
  const status = await move(outbox, { ...file, content: storedParts(db, id) }).catch((error: unknown) =>
    refuse(
      `${file.name} is saved, but waits until the outbox can be written. ` +
        `Put ${outbox.path} right, then run "greenbar outbox send" (${messageOf(error)})`,
    ),
  );
  await db.updateTable('outboxFiles').set(status).where('id', '=', id).execute();
}

/** Writes every stored file that has surely not reached `outbox/`, also those that a crash left behind. */
export async function deliverFiles(site: Site): Promise<void> {
  const { db } = await site.read(SYSTEM);
  const unsent = await db
    .selectFrom('outboxFiles')
    .select('id')
    .where('state', 'in', ['waiting', 'drafted'])
    .orderBy('id')
    .execute();
  for (const { id } of unsent) {
    for (const stage of STAGES) await site.change(SYSTEM, (change) => advance(change, id, stage));
  }
}
