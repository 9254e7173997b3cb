import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { keyOf } from '#db/secrets/plugin';
import type { SpoolFormat } from '#db/tables/site';
import type { Actor } from '#domain/access/actor';
import { printableChecks, recordSentToPrinter } from '#domain/saas/checks/batches/reprint';
import type { Context, Site } from '#domain/site/context';
import { eachPage, nameOnDisk, storedContent } from '#domain/spool/contents';
import { writeToSpoolFolder } from '#domain/spool/delivery';
import { queueForPrinter } from '#domain/spool/print-queue';
import { beginPrinting, notePrinting, printerNamed } from '#domain/spool/printers';
import { printerTimeout } from '#domain/spool/settings';
import { type SpoolFile, spoolFile } from '#domain/spool/spool-files';
import { type FileParts, removeAbandoned, writeDraft } from '#machine/whole-file';
import { messageOf, refuse } from '#values/refusal';
import { cleanText } from '#values/text';

/** Refuses a PDF of checks unless all of them may be printed. */
export async function contentAs(context: Context, file: SpoolFile, format: SpoolFormat): Promise<FileParts> {
  const { db } = context;
  if (format === 'pdf') await printableChecks(context, file);
  const stored = await storedContent(db, file, format);
  if (stored) return stored;
  if (format !== 'pdf' || file.pageCount === 0) refuse(`Spool file ${file.id} has no ${format} form`);
  const { pdfOfPages } = await import('./pdf.ts');
  return pdfOfPages(file.title, file.paper, eachPage(db, file));
}

/** Puts a copy into `spool/`, and gives its path. The copy is deleted with the spool file. */
export async function saveAs(
  site: Site,
  actor: Actor,
  id: number,
  format: SpoolFormat,
  content = contentAs,
): Promise<string> {
  const context = await site.read(actor);
  const file = await spoolFile(context, id);
  if (keyOf(context.db))
    refuse('The site is encrypted, so nothing is saved in spool/. Fetch it from your file area');
  return writeToSpoolFolder(site, file, format, await content(context, file, format));
}

const SCRATCH = '.printing-';

/** Gives `work` the path of a copy. An encrypted site keeps that copy no longer than `work` takes. */
async function withCopy(
  site: Site,
  actor: Actor,
  id: number,
  format: SpoolFormat,
  work: (path: string) => Promise<unknown>,
): Promise<unknown> {
  const context = await site.read(actor);
  if (!keyOf(context.db)) return work(await saveAs(site, actor, id, format));
  const file = await spoolFile(context, id);
  await removeAbandoned(site.directory, SCRATCH);
  const folder = await mkdtemp(join(site.directory, `${SCRATCH}${process.pid}-`));
  try {
    const path = join(folder, nameOnDisk(file, format));
    await writeDraft(path, await contentAs(context, file, format));
    return await work(path);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

// Sixty lines of 132 columns across a letter sheet, or of 80 down it.
const LP_OPTIONS = { greenbar: ['landscape', 'cpi=14', 'lpi=8.5'], plain: ['cpi=11', 'lpi=6.5'] };

/**
 * CUPS versions differ in whether they scale unasked. Wide pages must shrink, and a check must not.
 * Each page of checks or forms goes to another person, so none may be on the back of the one before.
 */
function lpOptions(file: SpoolFile, format: string): string[] {
  const isListing = file.paper === 'greenbar' && file.format !== 'pdf';
  const size =
    format === 'text' ? LP_OPTIONS[file.paper] : [isListing ? 'fit-to-page' : 'print-scaling=none'];
  return isListing ? size : [...size, 'sides=one-sided'];
}

const mentions = (words: readonly string[], placeholder: string): boolean =>
  words.some((word) => word.includes(placeholder));

/** Fills in the placeholders word by word, so that a title is one argument whatever it holds. */
function argumentsFor(
  file: SpoolFile,
  format: SpoolFormat,
  path: string,
  words: readonly string[],
): string[] {
  // A title that stands alone must not pass for an option.
  const values = { file: path, pdf: path, title: file.title.replace(/^-/, ' -') };
  const options = lpOptions(file, format).flatMap((option) => ['-o', option]);
  const filled = words.flatMap((word) =>
    word === '{lp-options}'
      ? options
      : word.replace(/\{(file|pdf|title)\}/g, (_, name: keyof typeof values) => values[name]),
  );
  return mentions(words, '{file}') || mentions(words, '{pdf}') ? filled : [...filled, path];
}

/**
 * Hands the file to a printer's command or queue, and says which. Whatever happens, the file stays in the spool, with
 * the outcome.
 */
export async function printSpoolFile(site: Site, actor: Actor, id: number, name?: string): Promise<string> {
  const context = await site.read(actor);
  const printer = printerNamed(context, name);
  const reach = (await spoolFile(context, id)).userId === actor.userId ? 'personal' : 'records';
  if ('lu' in printer) {
    await site.change(actor, (change) => queueForPrinter(change, id, printer), reach);
    return `Spool file ${id} is queued for printer ${printer.name}`;
  }
  const file = await site.change(
    actor,
    async (change) => {
      const begun = await beginPrinting(change, id, printer);
      await recordSentToPrinter(change, begun, printer.name);
      return begun;
    },
    reach,
  );
  const [program, ...words] = printer.command;
  try {
    const format = mentions(words, '{pdf}') ? 'pdf' : file.format === 'csv' ? 'text' : file.format;
    await withCopy(site, actor, file.id, format, (path) =>
      site.runCommand(program, argumentsFor(file, format, path, words), context.setting(printerTimeout)),
    );
  } catch (error) {
    const reason = `${printer.name}: ${cleanText(messageOf(error))}`;
    await site.change(actor, (change) => notePrinting(change, id, 'failed', reason), reach);
    refuse(`Spool file ${id} did not print on ${reason}`);
  }
  await site.change(actor, (change) => notePrinting(change, id, 'printed', printer.name), reach);
  return `Spool file ${id} went to printer ${printer.name}`;
}
