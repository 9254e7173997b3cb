import type { Actor } from '#domain/access/actor';
import type { InboxReader } from '#domain/control/inbox/reader';
import type { Site } from '#domain/site/context';
import type { ImportOptions } from './import-file.ts';

/** A file with a format of its own, not a table of columns: the `fileKind` export of a file under `kinds/`. */
export interface FileKind {
  readonly name: string;
  readonly about: string;
  /** With one, `NIGHTLY-FEED` takes such files from the inbox, after every table. */
  readonly nightly?: InboxReader;
  /** Stores all of the file or nothing, and says what it did. */
  load(site: Site, actor: Actor, path: string, options: ImportOptions): Promise<string>;
}
