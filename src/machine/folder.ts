import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fingerprint } from './growing-file.ts';
import { type FileContent, flush, publishDraft, writeDraft, writeWholeFile } from './whole-file.ts';

/** What transfer programs and editors call a file until it is whole. */
const UNFINISHED_NAME = /^[.~]|\.(part|partial|filepart|tmp|crdownload)$/i;

const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** One of an installation's folders. Writing to it makes it again if it is gone. */
export class Folder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  pathOf(name: string): string {
    if (name !== basename(name)) throw new Error(`${name} is not a plain file name`);
    return join(this.path, name);
  }

  subfolder(name: string): Folder {
    return new Folder(this.pathOf(name));
  }

  make(): void {
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
  }

  /** The finished files that lie in the folder itself, `feed-9` before `feed-10`. */
  names(): string[] {
    if (!existsSync(this.path)) return [];
    const isFile = (name: string): boolean | undefined =>
      statSync(this.pathOf(name), { throwIfNoEntry: false })?.isFile();
    return readdirSync(this.path)
      .filter((name) => !UNFINISHED_NAME.test(name) && isFile(name))
      .sort(inNaturalOrder);
  }

  /** Differs once one of those files has come, gone or been written to. */
  fingerprint(): string {
    return JSON.stringify(this.names().map((name) => [name, fingerprint(this.pathOf(name))]));
  }

  has(name: string): boolean {
    return existsSync(this.pathOf(name));
  }

  read(name: string): Promise<Buffer> {
    return readFile(this.pathOf(name));
  }

  /** Nobody ever sees part of the file. */
  async write(name: string, content: FileContent): Promise<void> {
    this.make();
    await writeWholeFile(this.pathOf(name), content);
  }

  remove(name: string): void {
    rmSync(this.pathOf(name), { force: true });
  }

  /** The first half of `write`, for a caller that stores something between the two halves. */
  async writeDraft(name: string, content: FileContent): Promise<void> {
    this.make();
    await writeDraft(this.#draftOf(name), content);
    await flush(this.path);
  }

  /** The second half. False if the draft is gone. */
  async publishDraft(name: string): Promise<boolean> {
    if (!existsSync(this.#draftOf(name))) return false;
    await publishDraft(this.#draftOf(name), this.pathOf(name));
    return true;
  }

  #draftOf(name: string): string {
    return this.pathOf(`.${name}.part`);
  }
}
