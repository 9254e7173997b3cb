// What each SFTP request means in a file area. A path is only ever a folder and a name in it: none reaches the machine.
import { posix } from 'node:path';
import {
  AREA_FOLDERS,
  type AreaEntry,
  type AreaFolder,
  type Download,
  type FileArea,
} from '#intake/file-area';
import { Refusal, refuse } from '#values/refusal';
import {
  type Attributes,
  type Fields,
  type Listed,
  OPEN_FLAGS,
  type Reply,
  REQUEST,
  STATUS,
} from './sftp-packets.ts';
import { Upload } from './sftp-upload.ts';

const MOST_HANDLES = 16;
const LONGEST_READ = 64 * 1024;
const LONGEST_PATH = 1024;
const NAMES_A_REPLY = 100;
const MODES = { folder: 0o40700, file: 0o100600 };

const OK: Reply = { status: STATUS.ok };
const END: Reply = { status: STATUS.end };
const MISSING: Reply = { status: STATUS.missing, message: 'No such file' };
const ONLY_UPLOAD: Reply = { status: STATUS.denied, message: 'Only upload/ takes files' };
const UNSUPPORTED: Reply = {
  status: STATUS.unsupported,
  message: 'A file area has no links, and only its two folders',
};

/** Where a path leads. The root has neither a folder nor a name. */
interface Place {
  readonly folder?: AreaFolder;
  readonly name?: string;
}

function wholePath(path: string): string {
  return path.length > LONGEST_PATH ? refuse('The path is too long') : posix.resolve('/', path);
}

function placeOf(path: string): Place | undefined {
  const [, top, name, deeper] = wholePath(path).split('/');
  const folder = AREA_FOLDERS.find((each) => each === top);
  return top === '' || (folder && deeper === undefined) ? { folder, name } : undefined;
}

const fileAttributes = ({ bytes, createdEpochMilliseconds }: Omit<AreaEntry, 'name'>): Attributes => ({
  bytes,
  mode: MODES.file,
  epochSeconds: Math.floor(createdEpochMilliseconds / 1000),
});

const folderAttributes = (): Attributes => ({
  ...fileAttributes({ bytes: 0, createdEpochMilliseconds: Date.now() }),
  mode: MODES.folder,
});

function listed(name: string, attributes: Attributes): Listed {
  const { mode, bytes, epochSeconds } = attributes;
  const [, day, month, , time = ''] = new Date(epochSeconds * 1000).toUTCString().split(' ');
  const kind = mode === MODES.folder ? 'drwx------' : '-rw-------';
  const size = String(bytes ?? 0).padStart(10);
  return {
    name,
    attributes,
    line: `${kind} 1 greenbar greenbar ${size} ${month} ${day} ${time.slice(0, 5)} ${name}`,
  };
}

async function readFrom(download: Download, offset: number, length: number): Promise<Reply> {
  const wanted = Math.min(length, LONGEST_READ, download.bytes - offset);
  if (offset >= download.bytes) return END;
  const parts: Buffer[] = [];
  let gathered = 0;
  for await (const part of download.content(offset)) {
    parts.push(part);
    if ((gathered += part.length) >= wanted) break;
  }
  return { data: Buffer.concat(parts, wanted) };
}

interface Open {
  readonly attributes: Attributes;
  readonly upload?: Upload;
  readonly download?: Download;
  /** Of a folder. */
  readonly unread?: Listed[];
}

/** One client's requests, which must be put one at a time. */
export class SftpRequests {
  readonly #area: FileArea;
  readonly #open = new Map<string, Open>();
  #handles = 0;

  constructor(area: FileArea) {
    this.#area = area;
  }

  async answer(type: number, fields: Fields): Promise<Reply> {
    try {
      return await this.#answer(type, fields);
    } catch (error) {
      if (error instanceof Refusal) return { status: STATUS.failure, message: error.message };
      throw error;
    }
  }

  /** An upload that the client has not closed is not kept. */
  async end(): Promise<void> {
    for (const { upload, download } of this.#open.values()) {
      await upload?.abandon('The transfer was cut off');
      await download?.close();
    }
    this.#open.clear();
  }

  async #answer(type: number, fields: Fields): Promise<Reply> {
    switch (type) {
      case REQUEST.realpath: {
        const name = wholePath(fields.text());
        return { names: [{ name, line: name }] };
      }
      case REQUEST.stat:
      case REQUEST.lstat:
        return this.#stat(placeOf(fields.text()));
      case REQUEST.setstat: {
        // Times and permissions are not kept, but clients give up if setting them fails.
        const found = await this.#stat(placeOf(fields.text()));
        if (!('attributes' in found)) return found;
        const size = fields.size();
        return size === undefined || size === found.attributes.bytes
          ? OK
          : refuse('Send the whole file again');
      }
      case REQUEST.opendir:
        return this.#openFolder(placeOf(fields.text()));
      case REQUEST.open:
        return this.#openFile(placeOf(fields.text()), fields.word(), fields.size());
      case REQUEST.remove: {
        const { folder, name } = placeOf(fields.text()) ?? {};
        return folder && name ? this.#area.remove(folder, name).then(() => OK) : MISSING;
      }
      case REQUEST.rename: {
        const [from, to] = [placeOf(fields.text()), placeOf(fields.text())];
        if (from?.folder !== 'upload' || to?.folder !== 'upload' || !from.name || !to.name)
          return ONLY_UPLOAD;
        return this.#area.rename(from.name, to.name).then(() => OK);
      }
      case REQUEST.readdir:
      case REQUEST.read:
      case REQUEST.write:
      case REQUEST.fstat:
      case REQUEST.fsetstat:
      case REQUEST.close:
        return this.#answerForHandle(type, fields.text(), fields);
      default:
        return UNSUPPORTED;
    }
  }

  async #answerForHandle(type: number, handle: string, fields: Fields): Promise<Reply> {
    const { attributes, upload, download, unread } =
      this.#open.get(handle) ?? refuse('That file is not open');
    if (type === REQUEST.readdir && unread)
      return unread.length > 0 ? { names: unread.splice(0, NAMES_A_REPLY) } : END;
    if (type === REQUEST.read && download) return readFrom(download, fields.offset(), fields.word());
    if (type === REQUEST.write && upload) return upload.write(fields.offset(), fields.bytes()).then(() => OK);
    if (type === REQUEST.fstat)
      return { attributes: { ...attributes, bytes: upload?.bytes ?? attributes.bytes } };
    if (type === REQUEST.fsetstat && upload) {
      // scp ends by setting the size to what it has sent.
      if ((fields.size() ?? upload.bytes) !== upload.bytes)
        await upload.abandon('The file did not arrive whole');
      return OK;
    }
    if (type !== REQUEST.close) refuse('The file is not open for that');
    this.#open.delete(handle);
    await (upload?.finish() ?? download?.close());
    return OK;
  }

  async #stat(place: Place | undefined): Promise<Reply> {
    if (!place) return MISSING;
    if (!place.folder || !place.name) return { attributes: folderAttributes() };
    const entry = await this.#area.find(place.folder, place.name);
    return entry ? { attributes: fileAttributes(entry) } : MISSING;
  }

  async #handleFor(open: () => Promise<Open>): Promise<Reply> {
    if (this.#open.size >= MOST_HANDLES) refuse(`At most ${MOST_HANDLES} files may be open at once`);
    const handle = String(++this.#handles);
    this.#open.set(handle, await open());
    return { handle };
  }

  async #openFolder(place: Place | undefined): Promise<Reply> {
    if (!place || place.name) return MISSING;
    return this.#handleFor(async () => ({
      attributes: folderAttributes(),
      unread: place.folder
        ? (await this.#area.list(place.folder)).map((entry) => listed(entry.name, fileAttributes(entry)))
        : AREA_FOLDERS.map((name) => listed(name, folderAttributes())),
    }));
  }

  async #openFile(place: Place | undefined, flags: number, announcedBytes?: number): Promise<Reply> {
    const { folder, name } = place ?? {};
    const entry = folder && name ? await this.#area.find(folder, name) : undefined;
    if (!(flags & OPEN_FLAGS.write)) {
      if (!folder || !entry) return MISSING;
      return this.#handleFor(async () => {
        const download = await this.#area.open(folder, entry.name);
        return { download, attributes: fileAttributes({ ...entry, bytes: download.bytes }) };
      });
    }
    if (folder !== 'upload' || !name) return ONLY_UPLOAD;
    if (flags & OPEN_FLAGS.append) refuse('An upload cannot be resumed. Send the whole file');
    if (entry && flags & OPEN_FLAGS.exclusive) refuse(`${entry.name} is there already`);
    return this.#handleFor(async () => {
      const upload = new Upload(this.#area, name, announcedBytes);
      await upload.opened;
      return { upload, attributes: fileAttributes({ bytes: 0, createdEpochMilliseconds: Date.now() }) };
    });
  }
}
