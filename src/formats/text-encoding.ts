import { isAscii } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import type * as Detector from 'jschardet';

export type Bytes = AsyncIterable<Buffer> | Iterable<Buffer>;

/** What an XML part of a workbook may be in. */
const UNICODE = ['utf-8', 'utf-16', 'utf-16-le', 'utf-16-be'];
/**
 * The detector chooses only among these. Given all that it knows, it misreads half of all short files with one accented
 * name.
 */
const USERS_ENCODINGS = ['cp1252', ...UNICODE];

// They take a tenth of a second to load, and most commands read no file.
const load = createRequire(import.meta.url);
const iconv = (): typeof Iconv => load('iconv-lite') as typeof Iconv;
const detector = (): typeof Detector.chardet => (load('jschardet') as typeof Detector).chardet;

const BLANK_LINE = Buffer.from('\n\n');

function detect(bytes: Buffer, includeEncodings: readonly string[]): string | null {
  const options = {
    includeEncodings,
    noMatchEncoding: includeEncodings[0],
    maxBytes: bytes.length + 1,
    compatNames: false,
  };
  return detector().detect(bytes, options).encoding;
}

/**
 * Looks at every byte, since a file's one accented name may be in its last row. The blank lines keep the detector
 * from taking a last accented letter for UTF-8 that was cut short, and a title such as "BMO Bank" for a picture.
 */
export const encodingOf = (bytes: Buffer): string =>
  detect(Buffer.concat([bytes, BLANK_LINE]), USERS_ENCODINGS) ??
  detect(Buffer.concat([BLANK_LINE, bytes, BLANK_LINE]), USERS_ENCODINGS) ??
  'cp1252';

/** Even, so that UTF-16 stays in step. */
const BYTES_A_STRETCH = 512;
const STRETCHES_OF_HEAD = 128;

/** The same of a file too large to hold. Past its start, a stretch of plain ASCII tells the detector nothing. */
export async function encodingOfStream(bytes: AsyncIterable<Buffer>): Promise<string> {
  const telling: Buffer[] = [];
  for await (const chunk of bytes) {
    for (let at = 0; at < chunk.length; at += BYTES_A_STRETCH) {
      const stretch = chunk.subarray(at, at + BYTES_A_STRETCH);
      if (telling.length < STRETCHES_OF_HEAD || !isAscii(stretch)) telling.push(Buffer.from(stretch));
    }
  }
  return encodingOf(Buffer.concat(telling));
}

export const encodingOfXml = (start: Buffer): string => detect(start, UNICODE) ?? 'utf-8';

/** Without its byte order mark. */
export const decodeText = (bytes: Buffer): string => iconv().decode(bytes, encodingOf(bytes));

/** The text of a stream, piece by piece. `encodingFor` is shown the first piece. */
export async function* decodePieces(
  bytes: Bytes,
  encodingFor: (first: Buffer) => string,
): AsyncGenerator<string> {
  let decoder: ReturnType<ReturnType<typeof iconv>['getDecoder']> | undefined;
  for await (const chunk of bytes) yield (decoder ??= iconv().getDecoder(encodingFor(chunk))).write(chunk);
  const rest = decoder?.end();
  if (rest) yield rest;
}
