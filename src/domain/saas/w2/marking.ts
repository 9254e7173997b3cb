// Greenbar files nothing itself, so a person says which files Social Security has taken.
import { deleteRows, findRow, updateRows } from '#db/rows';
import type { W2FileKind } from '#db/tables/saas-w2';
import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { type Actor, requirePerson, requireRole } from '../../access/actor.ts';
import type { Change, Context, Site } from '../../site/context.ts';
import { giveWay } from '../../site/give-way.ts';
import { storedFiles } from '../../site/outbox.ts';
import { eraseSsn } from '../corrections/ssn-erasure.ts';
import { idsOf } from '../queries.ts';
import { ADMINS } from '../roles.ts';
import { countChanged, updateChangedW2s } from './changes.ts';
import { recordEarlierFile } from './earlier-release.ts';
import { originalFiles } from './filing.ts';
import { awaitsFiling, filedOriginals, madeFiles, type W2File } from './filed-years.ts';
import { OUTBOX_KIND } from './records.ts';
import { studentBatches } from './wages.ts';

export interface ListedFile {
  readonly name: string;
  readonly holds: string;
  readonly madeDay: Day;
  readonly status: string;
}

const HOLDS: Readonly<Record<W2FileKind, string>> = {
  original: 'W-2s',
  late: 'Late W-2s',
  correction: 'W-2cs',
};

/** The latest first. A file that was discarded is left out. */
export async function filesOfYear(context: Context, year: number): Promise<ListedFile[]> {
  const [originals, files] = [await originalFiles(context, year), await madeFiles(context.db, year)];
  return (await storedFiles(context, { kind: OUTBOX_KIND })).flatMap(({ name, made }) => {
    const file = files.find((each) => each.name === name);
    if (!file && !originals.some((each) => each.name === name)) return [];
    const status = file?.filedBy ? `Filed ${file.filedDay} by ${file.filedBy}` : 'Not marked filed';
    return { name, holds: HOLDS[file?.kind ?? 'original'], madeDay: made.day, status };
  });
}

const fileNamed = async ({ db }: Context, name: string): Promise<W2File | undefined> =>
  (await madeFiles(db)).find((file) => file.name === name);

async function fileToMark(change: Change, name: string): Promise<W2File> {
  const known = await fileNamed(change, name);
  const earlier = known ? undefined : (await originalFiles(change)).find((file) => file.name === name);
  const id = earlier && (await recordEarlierFile(change, earlier));
  const file = id ? await findRow(change.db, 'w2Files', { id }) : known;
  return file ?? refuse(`There is no file of W-2s named ${name}`);
}

/**
 * Lists every student as possibly changed, until `reviewYear` has compared them. A crash in between then hides no
 * change.
 */
async function listEveryone({ db }: Change, taxYear: number): Promise<void> {
  await deleteRows(db, 'changedW2s', { taxYear });
  const [filed] = await filedOriginals(db, taxYear);
  if (!filed) return;
  const everyone = db.selectFrom(['w2Files', 'corpsStudents']).select(['taxYear', 'studentId']);
  await db
    .insertInto('changedW2s')
    .columns(['taxYear', 'studentId'])
    .expression(everyone.where('id', '=', filed.id))
    .execute();
}

/** Compares every student with what was reported, a batch to a commit. */
export async function reviewYear(site: Site, actor: Actor, year: number): Promise<void> {
  requireRole(actor, ADMINS);
  for await (const ids of studentBatches((await site.read(actor)).db)) {
    await site.change(actor, async (change) => {
      if ((await filedOriginals(change.db, year)).length > 0) await updateChangedW2s(change, year, ids);
    });
    await giveWay();
  }
}

/** An enrollment in error left its SSN in the year's records until this W-2c was filed. */
async function finishErasing(change: Change, { id }: W2File): Promise<void> {
  const kept = await change.db
    .selectFrom('w2Records')
    .innerJoin('corpsStudents', 'corpsStudents.studentId', 'w2Records.studentId')
    .select(['w2Records.studentId', 'w2Records.ssn'])
    .where('fileId', '=', id)
    .where('w2Records.ssn', 'is not', null)
    .where('corpsStudents.ssn', 'is', null)
    .orderBy('w2Records.studentId')
    .execute();
  for (const { studentId, ssn } of kept) await eraseSsn(change, studentId, ssn);
}

async function mark(change: Change, name: string): Promise<W2File> {
  const { db, actor, now } = change;
  const file = await fileToMark(change, name);
  if (file.filedBy) refuse(`${file.filedBy} has already marked ${name} filed`);
  const [filed] = file.kind === 'original' ? await filedOriginals(db, file.taxYear) : [];
  if (filed) refuse(`${file.taxYear} is already filed, as ${filed.name}`);
  await updateRows(db, 'w2Files', { id: file.id }, { filedDay: now.day, filedBy: actor.userId });
  if (file.kind === 'correction') await finishErasing(change, file);
  return file;
}

/** A later file that starts from this one's figures. */
async function builtOn({ db }: Change, file: W2File): Promise<W2File | undefined> {
  const later = (await madeFiles(db, file.taxYear)).filter(
    ({ id, kind }) => id > file.id && kind !== 'original',
  );
  if (file.kind === 'original' || later.length === 0) return later.at(-1);
  const shared = await db
    .selectFrom('w2Records as own')
    .innerJoin('w2Records as other', 'other.studentId', 'own.studentId')
    .select('other.fileId')
    .where('own.fileId', '=', file.id)
    .where('other.fileId', 'in', idsOf(later))
    .orderBy('other.fileId', 'desc')
    .limit(1)
    .executeTakeFirst();
  return later.find(({ id, kind }) => id === shared?.fileId || kind === file.kind);
}

async function unmark(change: Change, name: string): Promise<W2File> {
  const file = await fileNamed(change, name);
  if (!file?.filedBy) return refuse(`${name} is not marked filed`);
  const later = await builtOn(change, file);
  if (later) refuse(`${later.name} starts from this file. Discard that first`);
  await updateRows(change.db, 'w2Files', { id: file.id }, { filedDay: null, filedBy: null });
  await deleteRows(change.db, 'w2Files', { taxYear: file.taxYear, madeDay: null });
  return file;
}

async function discard(change: Change, name: string): Promise<W2File> {
  const file = await fileNamed(change, name);
  if (!file || !awaitsFiling(file))
    return refuse('Only late W-2s or W-2cs that are not filed can be discarded');
  await deleteRows(change.db, 'w2Files', { id: file.id });
  return file;
}

const MARKINGS = {
  mark: { store: mark, said: 'marked filed' },
  unmark: { store: unmark, said: 'no longer marked filed' },
  discard: { store: discard, said: 'discarded' },
};

export type Marking = keyof typeof MARKINGS;

/** Gives the message to show. */
export async function markFile(site: Site, actor: Actor, marking: Marking, name: string): Promise<string> {
  requirePerson(actor, ADMINS);
  const { store, said } = MARKINGS[marking];
  const year = await site.change(actor, async (change) => {
    const { taxYear } = await store(change, name);
    change.audit(marking, `tax year ${taxYear}`, `${name} ${said}`);
    await listEveryone(change, taxYear);
    return taxYear;
  });
  await reviewYear(site, actor, year);
  const count = await countChanged((await site.read(actor)).db, year);
  return `${name} is ${said}${count > 0 ? `. ${counted(count, 'W-2')} to correct` : ''}`;
}
