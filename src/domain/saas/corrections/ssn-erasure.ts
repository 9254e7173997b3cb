import { flag } from '#db/columns';
import { keyIdOfFile, openedFile, sealedFile } from '#db/secrets/files';
import { keyOf } from '#db/secrets/plugin';
import { blankSsns } from '#formats/blank-ssn';
import type { Folder } from '#machine/folder';
import { refuse } from '#values/refusal';
import { SYSTEM } from '../../access/actor.ts';
import { isNamedFor } from '../../control/inbox/receipts.ts';
import type { Change, Context, Site } from '../../site/context.ts';
import { FEEDS, studentRecord } from '../types.ts';
import { eraseFromW2s } from '../w2/records.ts';

/** The number of someone who was enrolled twice stays with their other record. */
async function isOnFile({ db }: Context, ssn: string): Promise<boolean> {
  return (
    (await db.selectFrom('corpsStudents').select('studentId').where('ssn', '=', ssn).execute()).length > 0
  );
}

/** Files and spare bytes are cleaned after the commit. A row records that this is due, so that it survives a crash. */
export async function eraseSsn(change: Change, studentId: string, ssn: string | null): Promise<void> {
  await change.db
    .updateTable('corpsStudents')
    .set({ ssn: null })
    .where('studentId', '=', studentId)
    .execute();
  change.audit('change', studentRecord(studentId, 'student'), 'ssn erased');
  if (ssn === null || (await isOnFile(change, ssn))) return;
  const inW2 = flag(await eraseFromW2s(change.db, ssn));
  await change.db.insertInto('unfinishedErasures').values({ ssn, inW2 }).execute();
  // A server's screen starts a task for it, since it reads every kept feed.
  change.afterCommit(async (site) => (site.servesTerminals ? undefined : finishErasures(site)));
}

async function blankIn(
  { db }: Context,
  folder: Folder,
  name: string,
  ssns: readonly string[],
): Promise<void> {
  const content = await folder.read(name);
  const keyId = keyIdOfFile(content);
  const key = keyId ? keyOf(db) : undefined;
  if (key?.id !== keyId) refuse(`${name} is under another key than the database. Run "greenbar encrypt"`);
  const blanked = blankSsns(key ? Buffer.concat([...openedFile(key, content)]) : content, ssns);
  if (blanked) await folder.write(name, key ? sealedFile(key, [Buffer.from(blanked)]) : blanked);
}

async function finish(site: Site): Promise<void> {
  const context = await site.read(SYSTEM);
  const erasures = await context.db.selectFrom('unfinishedErasures').selectAll().execute();
  if (erasures.length === 0) return;
  const ssns = erasures.map(({ ssn }) => ssn);
  await site.store.scrub('corpsStudents');
  if (erasures.some(({ inW2 }) => inW2))
    for (const table of ['outboxFiles', 'outboxParts', 'w2Records'] as const) await site.store.scrub(table);
  for (const folder of ['done', 'rejected'].map((name) => site.folder('inbox').subfolder(name))) {
    const feeds = folder.names().filter((name) => FEEDS.some((kind) => isNamedFor(name, kind)));
    for (const name of feeds) await blankIn(context, folder, name, ssns);
  }
  await site.change(SYSTEM, ({ db }) =>
    db.deleteFrom('unfinishedErasures').where('ssn', 'in', ssns).execute(),
  );
  await site.store.scrub('unfinishedErasures');
  // The write-ahead log still holds the pages as they were.
  await site.store.checkpoint();
}

let lastFinishing = Promise.resolve();

/** Takes erased SSNs out of the database's spare bytes and the feeds that the inbox keeps. */
export function finishErasures(site: Site): Promise<void> {
  // Erasures run one at a time. Two that rewrote the same file would each put back the SSN that the other took out.
  lastFinishing = lastFinishing.catch(() => undefined).then(() => finish(site));
  return lastFinishing;
}

export async function erasedStudentIds({ db }: Context): Promise<Set<string>> {
  const erased = await db.selectFrom('corpsStudents').select('studentId').where('ssn', 'is', null).execute();
  return new Set(erased.map(({ studentId }) => studentId));
}

/** For a file in which a center has sent erased SSNs again. */
export async function eraseAgain(
  context: Context,
  folder: Folder,
  name: string,
  ssns: readonly string[],
): Promise<void> {
  const erased: string[] = [];
  for (const ssn of ssns) if (!(await isOnFile(context, ssn))) erased.push(ssn);
  if (erased.length > 0) await blankIn(context, folder, name, erased);
}
