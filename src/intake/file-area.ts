// One user's files, as every front end reaches them: `upload/` to write and `spool/` to read.
import { accountOf } from '#domain/access/sign-on';
import { contentOf } from '#domain/file-area/chunks';
import { findSpoolForm, type SpoolForm, spoolForms } from '#domain/file-area/spool-forms';
import {
  fileRecord,
  findStoredFile,
  refuseMissing,
  removeFile,
  renameUpload,
  type StoredFile,
  storedFile,
  storedFiles,
  storeFile,
} from '#domain/file-area/stored-files';
import type { Change, Context, Site } from '#domain/site/context';
import type { FileParts } from '#machine/whole-file';
import { downloadTask } from '#tasks/declarations/downloads';
import { inBackground, mayRunInPlace } from '#tasks/task';
import { refuse } from '#values/refusal';
import { cleanText, counted } from '#values/text';

export const AREA_FOLDERS = ['spool', 'upload'] as const;
export type AreaFolder = (typeof AREA_FOLDERS)[number];

export interface AreaEntry {
  readonly name: string;
  /** Null for a spool file, whose size is known only once it is opened. */
  readonly bytes: number | null;
  readonly createdEpochMilliseconds: number;
  /** Of a spool file. */
  readonly title?: string;
}

export interface Download {
  /** The whole name, also when the file was asked for by number. */
  readonly name: string;
  readonly bytes: number;
  /** From byte `start` on. It throws a Refusal if the file is removed meanwhile. */
  content(start?: number): AsyncIterable<Buffer>;
  /** Call it however the download ends. */
  close(): Promise<void>;
}

/** Each call reads the user's rights again, and throws a Refusal that the user may be shown. */
export interface FileArea {
  list(folder: AreaFolder): Promise<AreaEntry[]>;
  /** Another user's file is like one that does not exist. A spool file also answers to `12.pdf`. */
  find(folder: AreaFolder, name: string): Promise<AreaEntry | undefined>;
  /** Audits the download. A PDF is made in another process, which takes a second or more. */
  open(folder: AreaFolder, name: string): Promise<Download>;
  /**
   * Stores `content` in `upload/`, in place of any file of that name, and stops reading as it passes a limit.
   * `content` must throw if the transfer is cut off: then nothing is kept.
   */
  receive(name: string, content: FileParts, announcedBytes?: number): Promise<AreaEntry>;
  /** Within `upload/`. */
  rename(from: string, to: string): Promise<void>;
  /** An upload or an export. Spool files are deleted on `SP`. */
  remove(folder: AreaFolder, name: string): Promise<void>;
}

const entryOf = (found: StoredFile | SpoolForm): AreaEntry => {
  const { name } = found;
  if (!('file' in found))
    return { name, bytes: found.bytes, createdEpochMilliseconds: found.createdEpochMilliseconds };
  const { createdEpochMilliseconds, title } = found.file;
  return { name, bytes: null, createdEpochMilliseconds, title };
};

async function lookUp(
  context: Context,
  folder: AreaFolder,
  name: string,
): Promise<StoredFile | SpoolForm | undefined> {
  const stored = await findStoredFile(context, folder, name);
  return stored ?? (folder === 'spool' ? findSpoolForm(context, name) : undefined);
}

async function copyFor(site: Site, context: Context, { file, format }: SpoolForm): Promise<StoredFile> {
  const [{ actor }, input] = [context, { id: file.id, format }];
  return (await mayRunInPlace(site, context, downloadTask))
    ? downloadTask.run({ site, actor }, input)
    : inBackground(site, actor, downloadTask, input);
}

/** `via` tells the audit trail how and from where, such as `SFTP; 192.0.2.7`. */
export function fileAreaOf(site: Site, userId: string, via: string): FileArea {
  async function read(): Promise<Context> {
    const account =
      (await accountOf(site, userId)) ?? refuse('Your user has been disabled. Ask an administrator');
    if (account.mustChangePassword) refuse('Your password must be changed first. Sign on at a terminal');
    if (account.lacksSecondFactor) refuse('You need a second factor first. Sign on at a terminal');
    return account.context;
  }
  const change = async (work: (change: Change) => Promise<void>): Promise<void> =>
    site.change((await read()).actor, work, 'personal');
  const describe = ({ bytes }: StoredFile): string => `${counted(bytes, 'byte')}; ${cleanText(via)}`;

  return {
    async list(folder) {
      const context = await read();
      const forms = folder === 'spool' ? await spoolForms(context) : [];
      return [...(await storedFiles(context, folder)), ...forms].map(entryOf);
    },
    async find(folder, name) {
      const found = await lookUp(await read(), folder, name);
      return found && entryOf(found);
    },
    async open(folder, name) {
      const context = await read();
      const found = (await lookUp(context, folder, name)) ?? refuseMissing(folder, name);
      const [file, record] =
        'file' in found
          ? [await copyFor(site, context, found), `spool file ${found.file.id}`]
          : [found, fileRecord(found)];
      await change(async ({ audit }) => audit('download', record, `${file.name}, ${describe(file)}`));
      return {
        name: file.name,
        bytes: file.bytes,
        content: (start) => contentOf(context.db, file, start),
        async close() {
          if (file.folder === 'transit')
            await site.change(context.actor, (each) => removeFile(each, file), 'personal');
        },
      };
    },
    async receive(name, content, announcedBytes) {
      const audit = (each: Change, file: StoredFile): void =>
        each.audit('upload', fileRecord(file), `${describe(file)}; SHA-256 ${file.sha256}`);
      const { actor } = await read();
      return entryOf(
        await storeFile(site, actor, { folder: 'upload', name, announcedBytes, audit }, content),
      );
    },
    rename: (from, to) => change((each) => renameUpload(each, from, to)),
    remove: (folder, name) =>
      change(async (each) => {
        if (folder === 'spool' && (await findSpoolForm(each, name)))
          refuse('Delete a spool file on the screen SP');
        await removeFile(each, await storedFile(each, folder, name));
      }),
  };
}
