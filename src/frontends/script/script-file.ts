import { refuse } from '#values/refusal';

const MAX_SCRIPT_MEGABYTES = 4;

/** Windows editors save UTF-16 with a byte order mark. Anything else must be UTF-8. */
function decoded(bytes: Buffer): string {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return refuse('The script is not text. Save it as UTF-8');
  }
}

export async function readScript(source: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of source) {
    length += chunk.length;
    if (length > MAX_SCRIPT_MEGABYTES * 2 ** 20)
      refuse(`A script has at most ${MAX_SCRIPT_MEGABYTES} MB. Split it`);
    chunks.push(chunk);
  }
  return decoded(Buffer.concat(chunks));
}
