import type { Paper, SpoolFormat } from '#db/tables/site';
import { type Actor, isAuditor } from '#domain/access/actor';
import type { Change, Site, Snapshot } from '#domain/site/context';
import { withDrafts } from '#domain/spool/drafts';
import type { NewSpoolFile } from '#domain/spool/spool-files';
import { pageAsPrinted } from '#domain/spool/contents';
import type { FileParts } from '#machine/whole-file';
import { paginate, type Part } from '#spool/pages';
import { inBatchesOf } from '#values/batches';
import { Packed } from '#values/packed';
import { refuse } from '#values/refusal';
import { mapped, type Rows } from '#values/rows';
import { counted } from '#values/text';
import type { Report, ReportContent, Typed } from './report.ts';

export interface ReportRequest {
  readonly typed: Typed;
  /** Which of the report's codes was asked for; its first when left out. */
  readonly code?: string;
  /** Who receives the paper. */
  readonly routing?: string;
}

export interface Printout extends NewSpoolFile {
  readonly paper: Paper;
  readonly csv: Rows<string> | undefined;
  readonly record: ReportContent['record'];
  readonly ignored: ReportContent['ignored'];
}

/** The tables, with an empty line between two. */
function csvOf(parts: readonly Part[]): Rows<string> | undefined {
  const pieces = new Packed<string>();
  for (const table of parts.flatMap(({ csv }) => csv ?? [])) {
    if (pieces.length > 0) pieces.push('\n');
    for (const piece of table()) pieces.push(piece);
  }
  return pieces.length > 0 ? pieces : undefined;
}

/** Runs the query and lays out the pages. Stores nothing. */
export async function composeReport(
  context: Snapshot,
  report: Report,
  request: ReportRequest,
): Promise<Printout> {
  const { typed, code = report.codes[0], routing = '' } = request;
  const { title, roles, paper, format } = report;
  const { subtitle, parts, fileName, quals, record, ignored } = await report.draft(context, typed);
  const notes = [subtitle, routing && `Deliver to: ${routing}`];
  const pages = paginate(context, { code, title, notes }, parts);
  const csv = csvOf(parts);
  return { code, title, name: fileName, roles, quals, routing, paper, format, pages, csv, record, ignored };
}

const TEXTS_A_PART = 10;

function* bytesOf(texts: Iterable<string>): Generator<Buffer> {
  for (const some of inBatchesOf(TEXTS_A_PART, texts)) yield Buffer.from(some.join(''));
}

export async function printoutAs(
  { code, title, paper, pages, csv }: Printout,
  format: SpoolFormat,
): Promise<FileParts> {
  if (format === 'text') return bytesOf(mapped(pages, pageAsPrinted));
  if (format === 'csv')
    return bytesOf(csv ?? refuse(`${code} has no table to give as CSV. Choose text or pdf`));
  const { pdfOfPages } = await import('#spool/pdf');
  return pdfOfPages(title, paper, pages);
}

/** Gives the spool number. The file and the record that it was printed appear in one commit. */
export function spoolPrintout(site: Site, actor: Actor, printout: Printout): Promise<number> {
  return withDrafts(site, actor, async (draft) => {
    const spool = await draft(printout);
    async function recordAndSpool(change: Change): Promise<number> {
      // What an auditor prints is a copy, which counts as given to nobody.
      if (!isAuditor(actor)) await printout.record?.(change);
      return spool(change);
    }
    return site.change(actor, recordAndSpool, 'personal');
  });
}

/** Composes outside the write lock, then spools. Gives the spool number and a message for the user. */
export async function spoolReport(
  site: Site,
  actor: Actor,
  report: Report,
  request: ReportRequest,
): Promise<{ id: number; message: string }> {
  const printout = await site.snapshot(actor, (snapshot) => composeReport(snapshot, report, request));
  const id = await spoolPrintout(site, actor, printout);
  const pages = counted(printout.pages.length, 'page');
  return { id, message: `${printout.code} is spool file ${id}, ${pages}` };
}
