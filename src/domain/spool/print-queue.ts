// Files for 3287 printers wait in the database, since the printer may be switched off or connected to another server.
import { deleteRows, findRow, insertRow, type Row, updateRows } from '#db/rows';
import { refuse } from '#values/refusal';
import { SYSTEM } from '../access/actor.ts';
import type { Change, Context, Site } from '../site/context.ts';
import { storedPages } from './contents.ts';
import type { LuPrinter } from './printer-command.ts';
import { notePrinting, printers } from './printers.ts';
import { refuseIfHeld, spoolFile } from './spool-files.ts';

/** A file that stops its printer every time must not waste paper, or hold up the others, for ever. */
const MOST_TRIES = 3;

type Entry = Row<'printQueue'>;

export function printersAt(context: Context, address: string): LuPrinter[] {
  return printers(context).flatMap((printer) =>
    'lu' in printer && printer.address === address ? printer : [],
  );
}

/** Asking again for a file that still waits adds no second copy. */
export async function queueForPrinter(change: Change, fileId: number, { name }: LuPrinter): Promise<void> {
  const file = await spoolFile(change, fileId);
  refuseIfHeld(file);
  if (file.format === 'pdf' || file.pageCount === 0)
    refuse(`Spool file ${fileId} is not plain text, which is all that ${name} prints`, 'printer');
  if (await findRow(change.db, 'printQueue', { fileId, printer: name })) return;
  await insertRow(change.db, 'printQueue', { fileId, printer: name, tries: 0, presence: null });
  change.audit('print', `spool file ${fileId}`, `waiting: ${name}`);
}

function firstEntry({ db }: Pick<Context, 'db'>, printer: string): Promise<Entry | undefined> {
  return db
    .selectFrom('printQueue')
    .selectAll()
    .where('printer', '=', printer)
    .orderBy('id')
    .limit(1)
    .executeTakeFirst();
}

/** Whether no running server is sending the file. One that a dead server was sending may be sent again. */
async function isFree({ presences }: Context, entry: Entry | undefined): Promise<boolean> {
  return entry !== undefined && (entry.presence === null || !(await presences.has(entry.presence)));
}

/** It makes no query unless something has been stored since it was last asked. */
export async function hasWorkFor(site: Site, context: Context, { name }: LuPrinter): Promise<boolean> {
  return isFree(context, await site.cached(`print queue ${name}`, (db) => firstEntry({ db }, name)));
}

async function takeFirst(change: Change, printer: string, presence: string): Promise<Entry | undefined> {
  const entry = await firstEntry(change, printer);
  if (!entry || !(await isFree(change, entry))) return undefined;
  await updateRows(change.db, 'printQueue', { id: entry.id }, { presence, tries: entry.tries + 1 });
  await notePrinting(change, entry.fileId, 'printing', printer);
  return entry;
}

async function* pagesOf(site: Site, { id, fileId }: Entry): AsyncIterable<string> {
  for (let number = 1; ; number++) {
    const { db } = await site.read(SYSTEM);
    const [page] = await storedPages(db, fileId, number, 1);
    if (!(await findRow(db, 'printQueue', { id }))) refuse('the file was held or deleted while it printed');
    if (page === undefined) return;
    yield page;
  }
}

/** `fault` is null once the printer has answered for the whole file. */
async function settle(change: Change, { id, fileId, printer }: Entry, fault: string | null): Promise<void> {
  const entry = await findRow(change.db, 'printQueue', { id });
  if (fault !== null && entry && entry.tries < MOST_TRIES)
    await updateRows(change.db, 'printQueue', { id }, { presence: null });
  else await deleteRows(change.db, 'printQueue', { id });
  if (fault === null) await notePrinting(change, fileId, 'printed', printer);
  else await notePrinting(change, fileId, 'failed', `${printer}: ${fault}`);
}

/** Hands the printer's oldest file to `send`, which gives null when it is printed and otherwise the fault. */
export async function printNext(
  site: Site,
  { name }: LuPrinter,
  send: (pages: AsyncIterable<string>) => Promise<string | null>,
): Promise<void> {
  // The presence is renewed after a database outage. Otherwise this process could save nothing until the printer had
  // finished.
  const presence = await site.presences.announce('printing', { isRenewed: true });
  try {
    const entry = await site.change(SYSTEM, (change) => takeFirst(change, name, presence.name));
    if (!entry) return;
    const fault = await send(pagesOf(site, entry));
    await site.change(SYSTEM, (change) => settle(change, entry, fault));
  } finally {
    await presence.end();
  }
}
