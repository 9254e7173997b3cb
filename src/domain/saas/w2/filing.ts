// A file for Social Security is made in steps, none of which holds more than a batch of students: it is figured, its
// records are stored, the students' copies are spooled from them, and one last commit puts it in the outbox.
import { deleteRows, findRow, insertNumbered, updateRows } from '#db/rows';
import { insertRows } from '#db/statements';
import type { Db } from '#db/store';
import type { W2FileKind } from '#db/tables/saas-w2';
import { streamInBatchesOf } from '#values/batches';
import { yearOf } from '#values/day';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import type { Change, Context, Site, Snapshot } from '../../site/context.ts';
import { digestOf } from '../../site/outbox-parts.ts';
import { nextVersion, sendFile, type StoredFile, storedFiles } from '../../site/outbox.ts';
import { addToSpool, type NewSpoolFile } from '../../spool/spool-files.ts';
import { sweepSpool } from '../../spool/delivery.ts';
import { ADMINS } from '../roles.ts';
import { changesOfYear, type W2Change } from './changes.ts';
import { FileText } from './file-text.ts';
import { type Filer, filerOf } from './employer.ts';
import { type Problem, Problems } from './problems.ts';
import { awaitsFiling, filedOriginals, madeFiles, type W2File } from './filed-years.ts';
import { OUTBOX_KIND, statementsOfFile } from './records.ts';
import { canBeFiled, eachW2, STUDENTS_A_BATCH } from './wages.ts';

export interface Filing {
  readonly kind: W2FileKind;
  readonly year: number;
  readonly filer: Filer;
  readonly text: Pick<FileText, 'count' | 'totals' | 'pairs'>;
  readonly sha256: string;
  readonly name: string;
  /** The latest file of its kind says exactly this, and `name` is its name. */
  readonly unchanged: boolean;
  /** What to see to before filing. */
  readonly warnings: readonly string[];
  readonly problems: readonly Problem[];
}

const STEMS = { original: 'W2REPORT', late: 'W2LATE', correction: 'W2CREPORT' } as const;

/** The files of all W-2s that were made for a year, or for any, the latest first. */
export function originalFiles(context: Context, year?: number): Promise<StoredFile[]> {
  requireRole(context.actor, ADMINS);
  return storedFiles(context, { prefix: `${STEMS.original}-${year ?? ''}` });
}

/** The file under which the year is filed, which every kind but the original needs. */
async function filedAs(db: Db, kind: W2FileKind, year: number): Promise<W2File | undefined> {
  const [filed] = await filedOriginals(db, year);
  if (filed && kind === 'original')
    refuse(`${year} is filed, as ${filed.name}. SA.UT.WC corrects it`, 'year');
  if (!filed && kind !== 'original')
    refuse(`${year} is not marked filed, so it has nothing to correct`, 'year');
  return filed;
}

/** A student whom Social Security has not heard of gets a W-2, however late, and no W-2c. */
async function* dueIn(db: Db, kind: W2FileKind, year: number): AsyncGenerator<W2Change> {
  if (kind === 'original') for await (const correct of eachW2(db, year)) yield { reported: null, correct };
  else
    for await (const change of changesOfYear(db, year))
      if ((change.reported === null) === (kind === 'late')) yield change;
}

async function* toFile(
  db: Db,
  kind: W2FileKind,
  year: number,
  problems?: Problems,
): AsyncGenerator<W2Change> {
  for await (const change of dueIn(db, kind, year)) {
    problems?.check(change);
    if (canBeFiled(change.correct)) yield change;
  }
}

/** Stores nothing. Wages and taxes are separate queries, so a run finalized between them must not show in only one. */
export async function prepareFiling(context: Snapshot, kind: W2FileKind, year: number): Promise<Filing> {
  const { db } = context;
  requireRole(context.actor, ADMINS);
  const filer = filerOf(context, await filedAs(db, kind, year));
  const [text, problems] = [new FileText(kind), new Problems()];
  const batches = streamInBatchesOf(STUDENTS_A_BATCH, toFile(db, kind, year, problems));
  const sha256 = await digestOf(text.pieces(year, filer, batches));
  const isOriginal = kind === 'original';
  if (text.count === 0 && isOriginal) {
    const { unspelled } = problems;
    if (unspelled) refuse(`Student ${unspelled} has no W-2 without a Latin spelling`, 'year');
    refuse(`Nobody has wages in tax year ${year}`, 'year');
  }
  const next = await nextVersion(context, `${STEMS[kind]}-${year}`, 'mmf');
  const waiting = (await madeFiles(db, year)).find((file) => file.kind === kind && awaitsFiling(file));
  // Only a person knows whether it went, and so which figures the next one starts from.
  if (waiting && waiting.sha256 !== sha256) refuse(`First mark ${waiting.name} filed, or discard it`, 'year');
  const previous = isOriginal ? next.previous : waiting;
  const unchanged = previous?.sha256 === sha256;
  const warnings = [
    ...filer.warnings,
    isOriginal && year >= yearOf(context.now.day) && `${year} is not over: later pay is not in this file`,
    previous &&
      !unchanged &&
      `It differs from ${previous.name}. If that was filed, mark it so on SA.UT.WC, and do not file this one`,
    ...problems.warnings,
  ].filter((warning) => typeof warning === 'string');
  const name = unchanged ? previous.name : next.name;
  return { kind, year, filer, text, sha256, name, unchanged, warnings, problems: problems.listed };
}

/** Whether its file is stored by now. Refuses if another process has stored other figures under its name. */
async function isStored(context: Context, { name, sha256 }: Filing): Promise<boolean> {
  const [file] = await storedFiles(context, { prefix: name });
  if (file && file.sha256 !== sha256)
    refuse(`Someone else has just made ${name}. Generate again to see whether anything differs`);
  return file !== undefined;
}

const CHANGED_MEANWHILE = 'The figures changed while the file was made. Generate it again';

export const fileOf = async (db: Db, { name, sha256 }: Filing): Promise<W2File> =>
  (await findRow(db, 'w2Files', { name, sha256 })) ?? refuse(CHANGED_MEANWHILE);

/** `context` is the snapshot in which the filing was prepared. A repeat, or a second process, stores the same rows. */
export async function storeRecords(site: Site, context: Snapshot, filing: Filing): Promise<void> {
  const { kind, year, name, sha256, filer } = filing;
  for await (const batch of streamInBatchesOf(STUDENTS_A_BATCH, toFile(context.db, kind, year))) {
    await site.change(context.actor, async (change) => {
      const { db } = change;
      if (await isStored(change, filing)) return;
      const fileId =
        (await findRow(db, 'w2Files', { name, sha256 }))?.id ??
        (await insertNumbered(db, 'w2Files', { taxYear: year, kind, name, sha256, ein: filer.ein }));
      const records = batch.map(({ correct }) => ({ ...correct, fileId }));
      await deleteRows(db, 'w2Records', { fileId, studentId: records.map(({ studentId }) => studentId) });
      await insertRows(db, 'w2Records', records);
    });
  }
}

/** Gives false if it was stored already. */
export async function sendFiling(change: Change, filing: Filing): Promise<boolean> {
  const { db, now } = change;
  const { kind, year, name, filer } = filing;
  if (await isStored(change, filing)) return false;
  await filedAs(db, kind, year);
  const file = await fileOf(db, filing);
  const content = new FileText(kind).pieces(year, filer, statementsOfFile(db, file));
  await sendFile(change, { name, kind: OUTBOX_KIND, content });
  const [sent] = await storedFiles(change, { prefix: name });
  if (sent?.sha256 !== filing.sha256) refuse(CHANGED_MEANWHILE);
  await updateRows(db, 'w2Files', { id: file.id }, { madeDay: now.day });
  return true;
}

// The students' copies are spooled in several commits, before the file that they belong to is stored. Until then they
// are noted here, so that a second process, or a repeat after a crash, takes them over and does not make them again.

/** Gives the spool number, or null once another process has stored this filing with all its copies. */
export async function spoolCopiesOnce(
  change: Change,
  filing: Filing,
  part: number,
  file: NewSpoolFile,
): Promise<number | null> {
  if (await isStored(change, filing)) return null;
  const key = { taxYear: filing.year, sha256: filing.sha256, part };
  const made = await change.db
    .selectFrom('unfiledW2Copies')
    .select('spoolFileId')
    .where((where) => where.and(key))
    .executeTakeFirst();
  if (made) return made.spoolFileId;
  const spoolFileId = await addToSpool(change, file);
  await change.db
    .insertInto('unfiledW2Copies')
    .values({ ...key, spoolFileId })
    .execute();
  return spoolFileId;
}

/** Keeps the copies of this filing, and deletes the copies and records of files that were never made. */
export async function settleCopies(change: Change, { kind, year, sha256 }: Filing): Promise<void> {
  await deleteRows(change.db, 'w2Files', { taxYear: year, kind, madeDay: null });
  const copies = await change.db
    .deleteFrom('unfiledW2Copies')
    .where('taxYear', '=', year)
    .returningAll()
    .execute();
  for (const { spoolFileId } of copies.filter((copy) => copy.sha256 !== sha256)) {
    await change.db.deleteFrom('spoolFiles').where('id', '=', spoolFileId).execute();
    change.audit('delete', `spool file ${spoolFileId}`, 'W-2 copies of a file that was never made');
    change.afterCommit(sweepSpool);
  }
}
