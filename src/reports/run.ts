import type { Change, Context } from '#domain/site/context';
import { addToSpool, type NewSpoolFile } from '#domain/spool/add-file';
import { paginate } from '#spool/pages';
import type { Typed } from './parameters.ts';
import type { Draft, Report } from './report.ts';

export interface Request {
  readonly typed: Typed;
  /** Which of the report's codes was asked for; its first when left out. */
  readonly code?: string;
  /** Who receives the paper. */
  readonly routing?: string;
}

export interface Printout extends NewSpoolFile {
  readonly record: Draft['record'];
}

/** Runs the query and lays out the pages. Stores nothing. */
export async function composeReport(context: Context, report: Report, request: Request): Promise<Printout> {
  const { typed, code = report.codes[0], routing = '' } = request;
  const { title, roles, paper, format } = report;
  const { subtitle, parts, fileName, quals, record } = await report.draft(context, typed);
  const notes = [subtitle, routing && `Deliver to: ${routing}`];
  const pages = paginate(context, { code, title, notes }, parts);
  const tables = parts.flatMap((part) => part.csv?.() ?? []);
  const csv = tables.length === 0 ? undefined : tables.join('\n');
  return { code, title, name: fileName, roles, quals, routing, paper, format, pages, csv, record };
}

/** Gives the spool number. */
export async function spoolPrintout(change: Change, printout: Printout): Promise<number> {
  await printout.record?.(change);
  return addToSpool(change, printout);
}
