// The one path by which a file comes in, from a command, a screen or the inbox.
import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Actor } from '#domain/access/actor';
import {
  addReceipt,
  admitFile,
  discardAbandoned,
  forgetFile,
  keepRemarks,
  markRejected,
  markTaken,
  noteIfTaken,
  type Receipt,
  whileImporting,
} from '#domain/control/inbox/receipts';
import type { FileReader, IncomingFile } from '#domain/control/inbox/reader';
import { type Change, type Site, STORING_A_FILE } from '#domain/site/context';
import type { ColumnMap } from '#formats/bank/column-map';
import { fingerprint } from '#machine/growing-file';
import { messageOf, Refusal, refuse } from '#values/refusal';
import { cleanText } from '#values/text';
import type { Conventions } from './check-rows.ts';
import type { Table } from './table/table.ts';
import { requireOwnProcess } from './terminal-thread.ts';

const LARGEST_FILE_BYTES = 500 * 2 ** 20;
const CHANGED = 'It changed while it was read';

export interface ImportOptions extends Conventions {
  /** Applies every rule, counts, and stores nothing. */
  readonly dryRun?: boolean;
  readonly sheet?: string;
  /** `Header=column` for a header that is not known by itself; `Header=` ignores one. */
  readonly column?: readonly string[];
  /** Rows that a program holds, read in place of the file. The path is then only their name in messages. */
  readonly table?: Table;
  /** The columns of a bank file. */
  readonly map?: ColumnMap;
  /** A file of real ISIRs, on which a year's layout is checked. */
  readonly sample?: string;
  onWarning?(message: string): void;
  onProgress?(stage: string, fraction: number): void;
}

/** A reader outside the domain is also told where the file lies, since a workbook is not read from front to back. */
export interface LocalFile extends IncomingFile {
  readonly path: string;
  readonly options: ImportOptions;
}

export type Reader = FileReader<LocalFile>;

/** Thrown to roll back a transaction in which nothing went wrong. */
class DryRunOver extends Error {}

interface OpenReceipt {
  readonly id: number;
  markTaken(change: Change, summary: string): Promise<void>;
}

function localFile(
  site: Site,
  actor: Actor,
  path: string,
  options: ImportOptions,
  receipt?: OpenReceipt,
): LocalFile {
  requireOwnProcess();
  const { dryRun = false } = options;
  return {
    id: receipt?.id ?? 0,
    site,
    actor,
    path,
    options,
    dryRun,
    bytes: () => createReadStream(path),
    remark: (text) => options.onWarning?.(text),
    async store(work) {
      let summary = '';
      const storing = async (change: Change): Promise<void> => {
        summary = await work(change);
        if (dryRun) throw new DryRunOver();
        await receipt?.markTaken(change, summary);
      };
      try {
        await site.change(actor, (change) => site.whilePresent(STORING_A_FILE, () => storing(change)));
      } catch (error) {
        if (!(error instanceof DryRunOver)) throw error;
      }
      return summary;
    },
  };
}

/** For a file that a person brings: all of it is stored, or none of it and a Refusal says why. */
export async function receiveFile(
  site: Site,
  actor: Actor,
  reader: Reader,
  path: string,
  options: ImportOptions = {},
): Promise<string> {
  const isStaged = reader.discard !== undefined;
  if (isStaged && !statSync(path, { throwIfNoEntry: false })?.isFile()) refuse(`There is no file ${path}`);
  if (!isStaged || options.dryRun)
    return whileImporting(site, () => reader.take(localFile(site, actor, path, options)));

  // Staged rows belong to a receipt, however their file came.
  const { status, note, remarks } = await receiveOnce(site, actor, reader, path);
  if (status === 'rejected' || status === 'unfinished') refuse(`Nothing of ${path} was staged. ${note}`);
  for (const remark of remarks) options.onWarning?.(remark);
  return note;
}

async function sha256Of(path: string, bytes: number): Promise<string | Refusal> {
  if (bytes > LARGEST_FILE_BYTES) return new Refusal(`${basename(path)} is larger than 500 MB`);
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  } catch (error) {
    return new Refusal(`${basename(path)} cannot be read: ${messageOf(error)}`);
  }
  return hash.digest('hex');
}

/**
 * Receives a file at most once for the same content, and keeps a receipt of what came of it. The file stays where it is.
 * Nobody watches a `job`, so a file that one rejects raises an alert.
 */
export async function receiveOnce(
  site: Site,
  actor: Actor,
  reader: Reader,
  path: string,
  job?: string,
): Promise<Receipt> {
  await discardAbandoned(site, actor, reader);
  return whileImporting(site, async (presence) => {
    const asFound = fingerprint(path);
    if (asFound === 'gone') refuse(`There is no file ${path}`);
    const name = cleanText(basename(path));
    const known = { name, kind: reader.kind, bytes: statSync(path).size, presence };
    const sha256 = await sha256Of(path, known.bytes);
    if (sha256 instanceof Refusal) {
      await site.change(actor, async (change) => {
        const id = await addReceipt(change, { ...known, sha256: '' }, 'rejected');
        await markRejected(change, id, name, sha256.message, job);
      });
      return { status: 'rejected', note: sha256.message, remarks: [] };
    }
    const arrival = { ...known, sha256 };
    const id = await site.change(actor, (change) => admitFile(change, arrival));
    if (typeof id !== 'number') return id;

    const remarks: string[] = [];
    const onWarning = (text: string): void => void remarks.push(cleanText(text));
    const receipt: OpenReceipt = {
      id,
      markTaken: (change, summary) =>
        fingerprint(path) === asFound ? markTaken(change, id, arrival, summary) : refuse(CHANGED),
    };
    const error = await reader.take(localFile(site, actor, path, { onWarning }, receipt)).then(
      () => new Error(`The reader of ${reader.kind} neither stored nor refused ${name}`),
      (thrown: unknown) => thrown,
    );
    const posted = await noteIfTaken(await site.read(actor), id);
    if (posted !== undefined) {
      if (remarks.length > 0) await site.change(actor, (change) => keepRemarks(change, id, remarks));
      return { status: 'taken', note: posted, remarks };
    }
    if (fingerprint(path) !== asFound || !(error instanceof Refusal)) {
      await forgetFile(site, actor, reader, id);
      if (fingerprint(path) === asFound) throw error;
      return { status: 'unfinished', note: CHANGED, remarks: [] };
    }
    const note = error.message.replaceAll(path, () => name);
    await reader.discard?.(site, id);
    await site.change(actor, async (change) => {
      await keepRemarks(change, id, remarks);
      await markRejected(change, id, name, note, job);
    });
    return { status: 'rejected', note, remarks };
  });
}
