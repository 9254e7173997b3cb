// The inbox is shared by all four applications. This tells whose each file is, and puts it away afterwards.
import { renameSync } from 'node:fs';
import { parse } from 'node:path';
import type { Actor } from '#domain/access/actor';
import { correctionErrorReader } from '#domain/aid/corrections/batches';
import { isirReader } from '#domain/aid/isirs/stage';
import { loanResponseReader, loanRosterReader } from '#domain/aid/loans/responses';
import { codResponseReader } from '#domain/aid/pell/responses';
import type { FilePreview } from '#domain/control/inbox/reader';
import type { Receipt } from '#domain/control/inbox/receipts';
import { inboxQuietSeconds } from '#domain/control/settings';
import { achReturnsReader } from '#domain/saas/ach/returns';
import type { Site } from '#domain/site/context';
import { decodeText } from '#formats/text-encoding';
import type { Folder } from '#machine/folder';
import { isBeingWritten } from '#machine/growing-file';
import { headOf, writeWholeFile } from '#machine/whole-file';
import { sealKeptFile } from '#site/kept-files';
import { bankFileReader } from './bank/import-bank-file.ts';
import { blankErasedSsns } from './erased-ssns.ts';
import { unattendedReader } from './import-file.ts';
import { type Reader, receiveOnce } from './receive.ts';
import { allKinds } from './registry.ts';
import { requireOwnProcess } from './terminal-thread.ts';

const HEAD_BYTES = 65_536;

const KNOWN_BY_CONTENT: readonly Reader[] = [
  isirReader,
  correctionErrorReader,
  codResponseReader,
  loanResponseReader,
  loanRosterReader,
];

/** In the order to load them. Users are not among them, or whoever can leave a file in the inbox could make an admin. */
export const KNOWN_BY_NAME: readonly Reader[] = [
  ...allKinds
    .filter(({ name }) => name !== 'users')
    .map((kind) => ({
      ...unattendedReader(kind),
      ...(kind.name === 'corps-students' && { clean: blankErasedSsns }),
    })),
  achReturnsReader,
  bankFileReader,
];

// Content counts first: an ISIR file is one even under the name `students.dat`. Where one kind's name begins
// another's, the longer is meant.
const READERS = [...KNOWN_BY_CONTENT, ...KNOWN_BY_NAME.toSorted((a, b) => b.kind.length - a.kind.length)];

export const kindOf = (file: FilePreview): string | undefined =>
  READERS.find((reader) => reader.recognises(file))?.kind;

/** A file that cannot be read shows only its name. */
export async function previewOf(inbox: Folder, name: string): Promise<FilePreview> {
  requireOwnProcess();
  const head = await headOf(inbox.pathOf(name), HEAD_BYTES).catch(() => undefined);
  return { name, head: head ? decodeText(head) : '' };
}

/** Where to move a file in a folder within the inbox, so that it replaces no other. */
function freePath(inbox: Folder, name: string, place: 'done' | 'rejected'): string {
  const folder = inbox.subfolder(place);
  folder.make();
  const { name: stem, ext } = parse(name);
  let free = name;
  for (let copy = 2; folder.has(free); copy += 1) free = `${stem}.${copy}${ext}`;
  return folder.pathOf(free);
}

export async function putAway(site: Site, name: string): Promise<void> {
  const inbox = site.folder('inbox');
  const kept = freePath(inbox, name, 'done');
  renameSync(inbox.pathOf(name), kept);
  await sealKeptFile(site, kept);
}

export async function takeFromInbox(
  site: Site,
  actor: Actor,
  reader: Reader,
  name: string,
  job: string,
): Promise<Receipt> {
  const inbox = site.folder('inbox');
  const quietSeconds = (await site.read(actor)).setting(inboxQuietSeconds);
  if (await isBeingWritten(inbox.pathOf(name), quietSeconds * 1000))
    return { status: 'unfinished', note: 'It is still being written', remarks: [] };
  const receipt = await receiveOnce(site, actor, reader, inbox.pathOf(name), job);
  if (receipt.status === 'unfinished') return receipt;
  const kept = freePath(inbox, name, receipt.status === 'rejected' ? 'rejected' : 'done');
  // The reason goes first, so that a crash never leaves a rejected file without one.
  if (receipt.status === 'rejected') await writeWholeFile(`${kept}.why`, `${receipt.note}\n`);
  renameSync(inbox.pathOf(name), kept);
  await reader.clean?.(site, kept);
  await sealKeptFile(site, kept);
  if (receipt.status === 'rejected') await sealKeptFile(site, `${kept}.why`);
  return receipt;
}
