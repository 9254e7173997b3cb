import { deleteRows, findRow, updateRows } from '#db/rows';
import { keyOf } from '#db/secrets/plugin';
import { inBatches } from '#db/statements';
import type { Db } from '#db/store';
import type { SpoolFormat } from '#db/tables/site';
import type { Folder } from '#machine/folder';
import type { FileContent } from '#machine/whole-file';
import { messageOf, refuse } from '#values/refusal';
import { SYSTEM } from '../access/actor.ts';
import type { Site } from '../site/context.ts';
import { giveWay } from '../site/give-way.ts';
import { nameOnDisk, stemOnDisk, storedContent } from './contents.ts';

const lastDelivery = new WeakMap<Site, Promise<void>>();

/** Writes every stored file that has not reached `spool/`, also those that a crash left behind. */
export function deliverSpool(site: Site): Promise<void> {
  // One at a time, since two writers in one process would share a draft file.
  const deliver = (): Promise<void> => deliverWaiting(site);
  const delivery = (lastDelivery.get(site) ?? Promise.resolve()).then(deliver, deliver);
  lastDelivery.set(site, delivery);
  return delivery;
}

async function deliverWaiting(site: Site): Promise<void> {
  const { db } = await site.read(SYSTEM);
  const waiting = await db
    .selectFrom('spoolFiles')
    .select(['id', 'name', 'format', 'pageCount'])
    .where('delivered', '=', 0)
    .where('presence', 'is', null)
    .orderBy('id')
    .execute();
  for (const file of waiting) {
    // An encrypted site keeps no plain copy.
    const content = keyOf(db) ? undefined : await storedContent(db, file, file.format);
    if (content)
      await writeToSpoolFolder(site, file, file.format, content).catch(async (error: unknown) => {
        // One that someone has deleted meanwhile is no fault of this change's.
        if (await findRow(db, 'spoolFiles', { id: file.id, presence: null })) throw error;
      });
    await site.change(SYSTEM, (change) =>
      change.db.updateTable('spoolFiles').set({ delivered: 1 }).where('id', '=', file.id).execute(),
    );
  }
}

/** Gives the path. */
export async function writeToSpoolFolder(
  site: Site,
  file: { id: number; name: string },
  format: SpoolFormat,
  content: FileContent,
): Promise<string> {
  const [spool, name] = [site.folder('spool'), nameOnDisk(file, format)];
  try {
    await spool.write(name, content);
  } catch (error) {
    refuse(`Spool file ${file.id} is saved, but spool/ cannot be written: ${messageOf(error)}`);
  }
  return spool.pathOf(name);
}

const CLEARED_AT_ONCE = { spoolPages: 100, spoolParts: 1 } as const;

/** Removes, a little at each commit, the files that were deleted and those whose maker ended before it spooled them. */
export async function clearUnseenFiles(site: Site): Promise<void> {
  const { db, presences } = await site.read(SYSTEM);
  const unseen = db.selectFrom('spoolFiles').select(['id', 'presence']).where('presence', 'is not', null);
  for (const { id, presence } of await unseen.orderBy('id').execute()) {
    if (presence && (await presences.has(presence))) continue;
    // Its maker may have spooled it and ended since the query.
    const isUnseen = await site.change(SYSTEM, async (change) => {
      await updateRows(change.db, 'spoolFiles', { id, presence }, { presence: '' });
      return findRow(change.db, 'spoolFiles', { id, presence: '' });
    });
    if (!isUnseen) continue;
    for (const table of ['spoolPages', 'spoolParts'] as const) {
      const numbers = await db.selectFrom(table).select('number').where('fileId', '=', id).execute();
      for (const some of inBatches(numbers, CLEARED_AT_ONCE[table])) {
        const number = some.map((row) => row.number);
        await site.change(SYSTEM, (change) => deleteRows(change.db, table, { fileId: id, number }));
        await giveWay();
      }
    }
    await site.change(SYSTEM, (change) => deleteRows(change.db, 'spoolFiles', { id }));
  }
}

/** Removes from `spool/` the copies of files that are not in the database. */
export async function sweepSpool(site: Site): Promise<void> {
  await sweepSpoolFolder(site.folder('spool'), (await site.read(SYSTEM)).db);
}

const stemOfCopy = (name: string): string | undefined =>
  /^((?:0\d{5}|[1-9]\d{5,})-.+)\.(?:txt|csv|pdf)$/.exec(name)?.[1];

export const spoolCopies = (spool: Folder): string[] => spool.names().filter(stemOfCopy);

export function removeSpoolCopies(spool: Folder): void {
  for (const name of spoolCopies(spool)) spool.remove(name);
}

/** Goes by number and name, since a restored database may have given a number to another file. */
export async function sweepSpoolFolder(spool: Folder, db: Db): Promise<void> {
  if (keyOf(db)) return removeSpoolCopies(spool);
  const names = spool.names();
  const files = await db
    .selectFrom('spoolFiles')
    .select(['id', 'name'])
    .where('presence', 'is', null)
    .execute();
  const kept = new Set(files.map(stemOnDisk));
  for (const name of names) {
    const stem = stemOfCopy(name);
    if (stem && !kept.has(stem)) spool.remove(name);
  }
}
