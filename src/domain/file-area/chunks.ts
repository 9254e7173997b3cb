// A file's content is written, read and deleted a few chunks at a time, so that no step holds much memory or
// keeps a terminal waiting.
import { deleteRows } from '#db/rows';
import type { Db } from '#db/store';
import type { FileParts } from '#machine/whole-file';
import { refuse } from '#values/refusal';
import { nextTurn } from '#values/turns';
import { SYSTEM } from '../access/actor.ts';
import type { Site } from '../site/context.ts';

const CHUNK_BYTES = 64 * 1024;
const CHUNKS_A_STEP = 4;

/** Regroups `parts` into what one transaction stores. Each portion is overwritten by the next. */
export async function* inPortions(parts: FileParts): AsyncIterable<Buffer> {
  const portion = Buffer.allocUnsafe(CHUNK_BYTES * CHUNKS_A_STEP);
  let filled = 0;
  for await (const part of parts) {
    for (let taken = 0; taken < part.length;) {
      const piece = part.subarray(taken, taken + portion.length - filled);
      portion.set(piece, filled);
      taken += piece.length;
      filled = (filled + piece.length) % portion.length;
      if (filled > 0) continue;
      yield portion;
      await nextTurn();
    }
  }
  if (filled > 0) yield portion.subarray(0, filled);
}

export async function addChunks(db: Db, fileId: number, offset: number, portion: Buffer): Promise<void> {
  const chunks = Array.from({ length: Math.ceil(portion.length / CHUNK_BYTES) }, (_, index) => ({
    fileId,
    number: offset / CHUNK_BYTES + index,
    content: portion.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  }));
  await db.insertInto('areaChunks').values(chunks).execute();
}

/** The content from byte `start` on. It refuses, and never just ends, if the file is removed meanwhile. */
export async function* contentOf(
  db: Db,
  file: { readonly id: number; readonly name: string; readonly bytes: number },
  start = 0,
): AsyncIterable<Buffer> {
  for (let offset = start; offset < file.bytes;) {
    const chunk = await db
      .selectFrom('areaChunks')
      .select('content')
      .where('fileId', '=', file.id)
      .where('number', '=', Math.floor(offset / CHUNK_BYTES))
      .executeTakeFirst();
    const rest = chunk?.content.subarray(offset % CHUNK_BYTES);
    if (!rest?.length) refuse(`${file.name} was removed or replaced while it was read`);
    offset += rest.length;
    yield rest;
    await nextTurn();
  }
}

/** Deletes a file that nobody sees, or is to see, any more. */
export async function discardFile(site: Site, fileId: number): Promise<void> {
  const step = async (db: Db): Promise<boolean> => {
    const chunks = await db
      .selectFrom('areaChunks')
      .select('number')
      .where('fileId', '=', fileId)
      .orderBy('number', 'desc')
      .limit(CHUNKS_A_STEP)
      .execute();
    await deleteRows(db, 'areaChunks', { fileId, number: chunks.map(({ number }) => number) });
    const isLast = chunks.length < CHUNKS_A_STEP;
    if (isLast) await deleteRows(db, 'areaFiles', { id: fileId });
    return isLast;
  };
  while (!(await site.change(SYSTEM, ({ db }) => step(db)))) await nextTurn();
}
