import { sql } from 'kysely';
import { type IsirInFile, isirsIn, looksLikeIsirs } from '#formats/federal-aid/isir-file';
import { streamInBatchesOf } from '#values/batches';
import { counted, searchKey } from '#values/text';
import { requireRole, SYSTEM } from '../../access/actor.ts';
import type { FileReader, IncomingFile } from '../../control/inbox/reader.ts';
import type { Change, Context, Site } from '../../site/context.ts';
import { AID_OFFICERS, studentName } from '../../records/students.ts';
import { isirLayouts } from './layouts.ts';
import { deflateRecord, heldIsirs } from './transactions.ts';

/** Few enough that terminals never wait long for the write lock. */
const ISIRS_A_CHUNK = 250;

async function notYetHeld({ db }: Context, chunk: readonly IsirInFile[]): Promise<IsirInFile[]> {
  const uuids = chunk.map(({ isir }) => isir.transactionUuid);
  const held = await heldIsirs(db).select('transactionUuid').where('transactionUuid', 'in', uuids).execute();
  const known = new Set(held.map((row) => row.transactionUuid));
  return chunk.filter(({ isir }) => !known.has(isir.transactionUuid) && known.add(isir.transactionUuid));
}

/** Gives how many were new to this file. */
async function stageChunk(
  { site, actor, id: fileId }: IncomingFile,
  chunk: readonly IsirInFile[],
): Promise<number> {
  if (chunk.length === 0) return 0;
  const records = new Map(chunk.map(({ isir, text }) => [isir.transactionUuid, deflateRecord(text)]));
  const rows = chunk.map(({ isir }) => {
    const { transactionUuid, personUuid, aidYear, transactionNumber, processedDate, sai } = isir;
    const { lastName, firstName, ssn, birthDate } = isir;
    const applicant = {
      personUuid,
      lastName,
      firstName,
      searchKey: searchKey(studentName(isir)),
      ssn,
      birthDate,
    };
    const transaction = { transactionUuid, aidYear, transactionNumber, processedDate, sai };
    return { ...applicant, ...transaction, fileId, state: 'staged' as const };
  });
  return site.change(actor, async ({ db }) => {
    const added = await db
      .insertInto('isirs')
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .returning(['id', 'transactionUuid'])
      .execute();
    const own = added.map(({ id, transactionUuid }) => ({
      isirId: id,
      deflated: records.get(transactionUuid) as Buffer,
    }));
    if (own.length > 0) await db.insertInto('isirRecords').values(own).execute();
    return own.length;
  });
}

/** Another file with some of the same transactions may have been taken while this one was staged. */
async function dropDuplicates({ db }: Change, fileId: number, takenBefore: number): Promise<number> {
  if ((await filesTaken({ db })) === takenBefore) return 0;
  const dropped = await db
    .deleteFrom('isirs')
    .where('fileId', '=', fileId)
    .where('transactionUuid', 'in', heldIsirs(db).select('transactionUuid'))
    .executeTakeFirstOrThrow();
  return Number(dropped.numDeletedRows);
}

async function filesTaken({ db }: Pick<Context, 'db'>): Promise<number> {
  const taken = db
    .selectFrom('inboxFiles')
    // The condition of the index on kinds, written out so that SQLite uses it.
    .where(sql<boolean>`status in ('staging', 'taken')`)
    .where('kind', '=', isirReader.kind)
    .where('status', '=', 'taken');
  return (await taken.select(db.fn.countAll<number>().as('count')).executeTakeFirstOrThrow()).count;
}

const summaryOf = (read: number, staged: number): string =>
  `${counted(read, 'ISIR')}: ${staged} staged, ${read - staged} held already`;

/** What staging the file would do. */
async function dryRun(context: Context, file: IncomingFile): Promise<string> {
  const fresh = new Set<string>();
  let read = 0;
  for await (const chunk of streamInBatchesOf(
    ISIRS_A_CHUNK,
    isirsIn(file.bytes(), file.remark, await isirLayouts(context.db)),
  )) {
    read += chunk.length;
    // A copy, since a piece of a string keeps the whole record alive.
    for (const { isir } of await notYetHeld(context, chunk)) fresh.add(structuredClone(isir.transactionUuid));
  }
  return summaryOf(read, fresh.size);
}

async function take(file: IncomingFile): Promise<string> {
  requireRole(file.actor, AID_OFFICERS);
  const context = await file.site.read(file.actor);
  if (file.dryRun) return dryRun(context, file);
  const takenBefore = await filesTaken(context);
  let [read, staged] = [0, 0];
  for await (const chunk of streamInBatchesOf(
    ISIRS_A_CHUNK,
    isirsIn(file.bytes(), file.remark, await isirLayouts(context.db)),
  )) {
    read += chunk.length;
    staged += await stageChunk(file, await notYetHeld(context, chunk));
  }
  return file.store(async (change) =>
    summaryOf(read, staged - (await dropDuplicates(change, file.id, takenBefore))),
  );
}

async function discard(site: Site, fileId: number): Promise<void> {
  const removeSome = async ({ db }: Change): Promise<boolean> => {
    const some = db.selectFrom('isirs').select('id').where('fileId', '=', fileId).limit(ISIRS_A_CHUNK);
    return (
      (await db.deleteFrom('isirs').where('id', 'in', some).executeTakeFirstOrThrow()).numDeletedRows > 0
    );
  };
  while (await site.change(SYSTEM, removeSome));
}

/** Stages a file of any size in chunks. They count from the moment that the file is marked taken. */
export const isirReader: FileReader = {
  kind: 'isirs',
  recognises: ({ head }) => looksLikeIsirs(head),
  take,
  discard,
};
