import { createReadStream } from 'node:fs';
import { refuse } from '#values/refusal';

const MOST_BYTES = 64 * 1024;

/** A password or a key file, from `file` or for `-` from standard input. Stops reading once it is too long. */
export async function readShortInput(file: string): Promise<string> {
  const source: AsyncIterable<Buffer> = file === '-' ? process.stdin : createReadStream(file);
  let bytes = Buffer.alloc(0);
  for await (const chunk of source) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MOST_BYTES) refuse(`${file === '-' ? 'Standard input' : file} is longer than 64 KB`);
  }
  return bytes.toString();
}
