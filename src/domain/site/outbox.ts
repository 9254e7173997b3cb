import { mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { messageOf, refuse } from '#values/refusal';
import { SYSTEM } from '../access/actor.ts';
import type { Change, Site } from './context.ts';
import { writeWholeFile } from './whole-file.ts';

export interface OutgoingFile {
  /** Unique for all time. */
  readonly name: string;
  readonly kind: string;
  readonly content: string | Buffer;
}

/** Stores the file with the change that made it; it appears in `outbox/` once that has committed. */
export async function sendFile(change: Change, { name, kind, content }: OutgoingFile): Promise<number> {
  if (name !== basename(name)) throw new Error(`${name} is not a plain file name`);
  const { id } = await change.db
    .insertInto('outboxFiles')
    .values({
      name,
      kind,
      content: Buffer.from(content),
      createdEpochMilliseconds: change.now.epochMilliseconds,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  change.audit('send', `file ${name}`, kind);
  change.afterCommit(deliverFiles);
  return id;
}

/** Writes every stored file that has not reached `outbox/`, also those that a crash left behind. */
export async function deliverFiles(site: Site): Promise<void> {
  const { db } = await site.read(SYSTEM);
  const waiting = await db
    .selectFrom('outboxFiles')
    .select('id')
    .where('delivered', '=', 0)
    .orderBy('id')
    .execute();
  for (const { id } of waiting)
    await site.change(SYSTEM, (change) => deliver(change, site.folder('outbox'), id));
}

/** Holds the write lock while it writes, so that two processes never both deliver one file. */
async function deliver({ db }: Change, outbox: string, id: number): Promise<void> {
  const file = await db
    .updateTable('outboxFiles')
    .set({ delivered: 1 })
    .where('id', '=', id)
    .where('delivered', '=', 0)
    .returning(['name', 'content'])
    .executeTakeFirst();
  if (!file) return;
  try {
    await mkdir(outbox, { recursive: true, mode: 0o700 });
    await writeWholeFile(join(outbox, file.name), file.content);
  } catch (error) {
    refuse(`${file.name} is saved, but waits until the outbox can be written: ${messageOf(error)}`);
  }
}
