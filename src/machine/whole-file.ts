import { open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

export type FileParts = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
export type FileContent = string | Uint8Array | FileParts;

/** Waits until the disk has a file, or the names in a folder. */
export async function flush(path: string): Promise<void> {
  const handle = await open(path);
  await handle.sync().finally(() => handle.close());
}

/** The first `length` bytes of a file, or all of a shorter one. */
export async function headOf(path: string, length: number): Promise<Buffer> {
  const handle = await open(path);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length)).finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

/** Writes durably, or leaves nothing. */
export async function writeDraft(draft: string, content: FileContent): Promise<void> {
  try {
    await writeFile(draft, content, { mode: 0o600, flush: true });
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}

export async function publishDraft(draft: string, path: string): Promise<void> {
  await rename(draft, path);
  await flush(dirname(path));
}

export function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes what killed processes left in `folder`, under names of `prefix`, then a process id, then `marker`. */
export async function removeAbandoned(folder: string, prefix: string, marker = ''): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const owner =
      name.startsWith(prefix) && name.includes(marker, prefix.length) && parseInt(name.slice(prefix.length));
    if (owner && !isRunning(owner)) await rm(join(folder, name), { recursive: true, force: true });
  }
}

/** Has `make` write under a hidden name and then renames, so that nobody ever sees part of the file. */
export async function makeWholeFile(path: string, make: (draft: string) => Promise<void>): Promise<void> {
  const prefix = `.${basename(path)}.`;
  const draft = join(dirname(path), `${prefix}${process.pid}.part`);
  try {
    await removeAbandoned(dirname(path), prefix, '.part');
    await make(draft);
    await publishDraft(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    // The user never named the draft, and what keeps it from being made is its folder.
    if (error instanceof Error)
      error.message = error.message.replace(`open '${draft}'`, () => `open '${dirname(path)}'`);
    throw error;
  }
}

export function writeWholeFile(path: string, content: FileContent): Promise<void> {
  return makeWholeFile(path, (draft) => writeDraft(draft, content));
}
