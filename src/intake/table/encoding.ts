import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { refuse } from '#values/refusal';

const SAVE_AS_UTF8 = 'Save it as "CSV UTF-8"';
// Bytes as they look when read as Latin-1.
const UTF8_SEQUENCE = /^\xef\xbb\xbf|\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/;
// Mac and DOS files keep their accented letters where Windows-1252 has signs and capitals.
const MAC_OR_DOS_LETTER = /[\x81\x8d\x8f\x90\x9d]|[a-z][\x82-\x84\x86-\x8e]|[a-z][\xa1-\xa4][a-z]/;

/** Each piece ends with an ASCII byte where it can, so that no UTF-8 sequence is cut in two. */
async function* piecesOf(path: string): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 }) as AsyncIterable<Buffer>) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const end = bytes.findLastIndex((byte) => byte < 0x80 || byte >= 0xc0);
    yield bytes.subarray(0, end < 0 ? bytes.length : end);
    rest = bytes.subarray(end < 0 ? bytes.length : end);
  }
  yield rest;
}

async function anyPiece(path: string, test: (piece: Buffer) => boolean): Promise<boolean> {
  for await (const piece of piecesOf(path)) if (test(piece)) return true;
  return false;
}

function utf16Order(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') refuse(`The file is in UTF-32. ${SAVE_AS_UTF8}`);
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(mark)) return 'utf-16le';
  return /^(feff|00(?!00)..00(?!00)..)/.test(mark) ? 'utf-16be' : undefined;
}

/** Looks at the whole file, since its one accented name may be in the last row. */
export async function encodingOf(path: string, head: Buffer): Promise<string> {
  const utf16 = utf16Order(head);
  if (utf16) return utf16;
  if (head.includes(0)) refuse('The file has NUL bytes in it, so it is not CSV, TSV or an .xlsx workbook');
  if (!(await anyPiece(path, (piece) => !isUtf8(piece)))) return 'utf-8';
  await anyPiece(path, (piece) => {
    const bytes = piece.toString('latin1');
    if (UTF8_SEQUENCE.test(bytes)) refuse(`The file mixes UTF-8 with another encoding. ${SAVE_AS_UTF8}`);
    return (
      MAC_OR_DOS_LETTER.test(bytes) &&
      refuse(`The file's encoding is not UTF-8, UTF-16 or Windows-1252. ${SAVE_AS_UTF8}`)
    );
  });
  return 'windows-1252';
}

/** The file's text in pieces, every line ending in `\n`. */
export async function* decodedText(
  path: string,
  encoding: string,
  onBytes?: (read: number) => void,
): AsyncGenerator<string> {
  // Always as a stream: outside one, Node 20 decodes Windows-1252 as Latin-1.
  const decoder = new TextDecoder(encoding);
  const file = createReadStream(path);
  let held = '';
  for await (const chunk of file as AsyncIterable<Buffer>) {
    const text = held + decoder.decode(chunk, { stream: true });
    // A CR may be half of a CRLF, and DOS programs end a file with Ctrl+Z.
    held = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
    yield text
      .slice(0, text.length - held.length)
      .replace(/\r\r?\n|\r/g, '\n')
      .replaceAll('\x1a', '');
    onBytes?.(file.bytesRead);
  }
}
