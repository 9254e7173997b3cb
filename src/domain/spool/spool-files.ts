import type { Selectable, SelectQueryBuilder } from 'kysely';
import { flag } from '#db/columns';
import { deleteRows, insertNumbered, insertRow, updateRows } from '#db/rows';
import { inBatches, insertRows } from '#db/statements';
import type { Db } from '#db/store';
import type { Tables } from '#db/tables';
import type { Paper, SiteTables, SpoolFormat } from '#db/tables/site';
import { inBatchesOf } from '#values/batches';
import { type Moment, momentAt } from '#values/moment';
import { refuse } from '#values/refusal';
import type { Rows } from '#values/rows';
import { cleanText, counted, withoutAccents } from '#values/text';
import { nextTurn } from '#values/turns';
import { hasRole, rangeCovers, requireRole, type Role } from '../access/actor.ts';
import type { Change, Context, Slice } from '../site/context.ts';
import { siteTimeZone } from '../site/settings.ts';
import { clearUnseenFiles, deliverSpool, sweepSpool } from './delivery.ts';
import { retentionDays } from './settings.ts';

/** Who may see a spool file. */
interface Audience {
  /** None means its maker alone. */
  readonly roles: readonly Role[];
  /** The quals or qual ranges that it covers. None means all. */
  readonly quals: readonly string[];
  readonly departments: readonly string[];
  /** Left out where it covers all. */
  readonly campuses?: readonly string[];
}

function coversAll(
  own: readonly string[],
  needed: readonly string[],
  covers: (own: string, needed: string) => boolean,
): boolean {
  if (own.length === 0) return true;
  return needed.length > 0 && needed.every((item) => own.some((range) => covers(range, item)));
}

/** This applies to the file's maker too: whoever loses a role or a qual can no longer see its reports. */
function visible({ actor }: Context, row: Stored): boolean {
  if (actor.system) return true;
  const audience = JSON.parse(row.audience) as Audience;
  const allowed = audience.roles.length === 0 ? actor.userId === row.userId : hasRole(actor, audience.roles);
  return (
    allowed &&
    coversAll(actor.quals, audience.quals, rangeCovers) &&
    coversAll(actor.departments, audience.departments, (own, needed) => own === needed) &&
    coversAll(actor.campuses, audience.campuses ?? [], (own, needed) => own === needed)
  );
}

const LONGEST_NAME = 100;

export interface NewSpoolFile {
  readonly code: string;
  readonly title: string;
  /** Without an extension; the code when left out. */
  readonly name?: string;
  /** Who may see it. None means its maker alone. */
  readonly roles: readonly Role[];
  /** The quals that it covers; all of its maker's when left out. */
  readonly quals?: readonly string[];
  readonly routing?: string;
  readonly paper?: Paper;
  /** The form in which it appears in `spool/` and goes to a printer; text when left out. */
  readonly format?: SpoolFormat;
  readonly pages: Rows<string>;
  /** Whole, or in pieces. */
  readonly csv?: string | Rows<string>;
  readonly pdf?: Buffer;
}

function plainFileName(name: string): string {
  return withoutAccents(name)
    .replace(/[^\w.-]+/g, '_')
    .slice(0, LONGEST_NAME);
}

/** As many as one commit can store or delete without keeping a save waiting. */
export const MOST_PAGES_AT_ONCE = 100;
const MOST_BYTES_AT_ONCE = 500_000;

/** The file's own row. With a `presence`, nobody sees it yet. */
export function insertFile(change: Change, file: NewSpoolFile, presence: string | null): Promise<number> {
  const { db, actor } = change;
  const audience: Audience = {
    roles: file.roles,
    quals: file.quals?.length ? file.quals : actor.quals,
    departments: actor.departments,
    ...(actor.campuses.length > 0 && { campuses: actor.campuses }),
  };
  return insertNumbered(db, 'spoolFiles', {
    presence,
    code: file.code,
    title: cleanText(file.title),
    name: plainFileName(file.name ?? file.code),
    format: file.format ?? 'text',
    paper: file.paper ?? 'greenbar',
    pageCount: file.pages.length,
    userId: actor.userId,
    audience: JSON.stringify(audience),
    routing: file.routing ?? '',
    createdEpochMilliseconds: change.now.epochMilliseconds,
  });
}

function* partsOf(content: string | Rows<string> | Buffer): Generator<Buffer> {
  if (typeof content === 'string') yield Buffer.from(content);
  else if (Buffer.isBuffer(content)) {
    for (let start = 0; start < content.length; start += MOST_BYTES_AT_ONCE)
      yield content.subarray(start, start + MOST_BYTES_AT_ONCE);
  } else {
    let part = '';
    for (const piece of content) {
      if (part.length >= MOST_BYTES_AT_ONCE) {
        yield Buffer.from(part);
        part = '';
      }
      part += piece;
    }
    yield Buffer.from(part);
  }
}

/** Gives the steps that store the file. Each stores a few of its pages, or a part of one of its other formats. */
export function* storingSteps(fileId: number, file: NewSpoolFile): Generator<(db: Db) => Promise<void>> {
  let pages = 0;
  for (const texts of inBatchesOf(MOST_PAGES_AT_ONCE, file.pages)) {
    const rows = texts.map((text) => ({ fileId, number: ++pages, text }));
    yield (db) => insertRows(db, 'spoolPages', rows);
  }
  for (const format of ['csv', 'pdf'] as const) {
    const whole = file[format];
    let parts = 0;
    for (const content of whole === undefined ? [] : partsOf(whole)) {
      const [row, number] = [{ fileId, format, content }, parts++];
      yield (db) =>
        number === 0 ? insertRow(db, 'spoolContents', row) : insertRow(db, 'spoolParts', { ...row, number });
    }
  }
}

export function announceFile(change: Change, id: number, { code }: NewSpoolFile): void {
  change.audit('add', `spool file ${id}`, code);
  change.afterCommit(deliverSpool);
}

/** Stores the file with the change that made it, and gives its number. It appears in `spool/` after the commit. */
export async function addToSpool(change: Change, file: NewSpoolFile): Promise<number> {
  const id = await insertFile(change, file, null);
  for (const store of storingSteps(id, file)) await store(change.db);
  announceFile(change, id, file);
  return id;
}

const MILLISECONDS_A_DAY = 86_400_000;
const FILES_A_QUERY = 500;

type Stored = Selectable<SiteTables['spoolFiles']> & {
  /** The first 3287 printer that it waits for. */
  readonly waitsFor: string | null;
};

const storedFiles = ({ db }: Context): SelectQueryBuilder<Tables, 'spoolFiles', Stored> =>
  db
    .selectFrom('spoolFiles')
    .selectAll()
    .where('spoolFiles.presence', 'is', null)
    .select(({ selectFrom }) =>
      selectFrom('printQueue')
        .select('printer')
        .whereRef('fileId', '=', 'spoolFiles.id')
        .where('presence', 'is', null)
        .orderBy('printer')
        .limit(1)
        .as('waitsFor'),
    );

export interface SpoolFile extends Stored {
  readonly created: Moment;
  readonly status: Stored['state'] | 'held' | 'waiting';
}

function fileOf({ setting }: Context, row: Stored): SpoolFile {
  const created = momentAt(row.createdEpochMilliseconds, setting(siteTimeZone));
  if (row.waitsFor === null) return { ...row, created, status: row.held ? 'held' : row.state };
  const lastFault = row.state === 'failed' ? `. ${row.note}` : '';
  return { ...row, created, status: 'waiting', note: `Waits for ${row.waitsFor}${lastFault}` };
}

/** The files that the actor may see, the newest first. */
export async function spoolFiles(
  context: Context,
  { offset, limit }: Slice = { offset: 0, limit: Infinity },
): Promise<SpoolFile[]> {
  const found: Stored[] = [];
  let before: number | undefined = Number.MAX_SAFE_INTEGER;
  while (before !== undefined && found.length < offset + limit) {
    const rows: Stored[] = await storedFiles(context)
      .where('id', '<', before)
      .orderBy('id', 'desc')
      .limit(FILES_A_QUERY)
      .execute();
    found.push(...rows.filter((row) => visible(context, row)));
    before = rows[FILES_A_QUERY - 1]?.id;
    if (before !== undefined) await nextTurn();
  }
  return found.slice(offset, offset + limit).map((row) => fileOf(context, row));
}

/** A file that the actor may not see is refused like one that does not exist. */
export async function spoolFile(context: Context, id: number): Promise<SpoolFile> {
  const row = await storedFiles(context).where('id', '=', id).executeTakeFirst();
  return row && visible(context, row) ? fileOf(context, row) : refuse(`There is no spool file ${id}`);
}

export function refuseIfHeld(file: SpoolFile): void {
  if (file.held) refuse(`Spool file ${file.id} is held. Release it first`);
}

async function ownFile(change: Change, id: number): Promise<SpoolFile> {
  const file = await spoolFile(change, id);
  if (file.userId === change.actor.userId || hasRole(change.actor, ['operator'])) return file;
  return refuse(`Only ${file.userId} or an operator may do that to spool file ${id}`);
}

/** A held file is not printed, deleted or purged, and no longer waits for a printer. */
export async function holdSpoolFile(change: Change, id: number, held: boolean): Promise<void> {
  await ownFile(change, id);
  await change.db
    .updateTable('spoolFiles')
    .set({ held: flag(held) })
    .where('id', '=', id)
    .execute();
  if (held) await deleteRows(change.db, 'printQueue', { fileId: id });
  change.audit(held ? 'hold' : 'release', `spool file ${id}`);
}

/** They are gone at once for everyone. More than a few pages are cleared away after the commit. */
async function removeFiles(
  change: Change,
  files: readonly { id: number; pageCount: number }[],
): Promise<void> {
  const { db } = change;
  const isMuch = files.reduce((pages, { pageCount }) => pages + pageCount, 0) > MOST_PAGES_AT_ONCE;
  for (const id of inBatches(files.map((file) => file.id))) {
    if (!isMuch) await deleteRows(db, 'spoolFiles', { id });
    else {
      await updateRows(db, 'spoolFiles', { id }, { presence: '' });
      await deleteRows(db, 'printQueue', { fileId: id });
      await deleteRows(db, 'unfiledW2Copies', { spoolFileId: id });
    }
  }
  change.afterCommit(clearUnseenFiles);
  change.afterCommit(sweepSpool);
}

export async function deleteSpoolFile(change: Change, id: number): Promise<void> {
  const file = await ownFile(change, id);
  refuseIfHeld(file);
  await removeFiles(change, [file]);
  change.audit('delete', `spool file ${id}`, file.code);
}

/** Deletes the files that are past their retention and not held, and gives their count. */
export async function purgeSpool(change: Change, days = change.setting(retentionDays)): Promise<number> {
  requireRole(change.actor, ['operator']);
  const purged = await change.db
    .selectFrom('spoolFiles')
    .select(['id', 'pageCount'])
    .where('presence', 'is', null)
    .where('held', '=', 0)
    .where('createdEpochMilliseconds', '<=', change.now.epochMilliseconds - days * MILLISECONDS_A_DAY)
    .execute();
  await removeFiles(change, purged);
  for (const { id } of purged.sort((first, second) => first.id - second.id))
    change.audit('purge', `spool file ${id}`, `after ${counted(days, 'day')}`);
  return purged.length;
}
