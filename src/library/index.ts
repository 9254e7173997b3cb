// `import { openSite } from 'greenbar'`. Every export is kept for good, and docs/library.md describes it.
// The build turns this file alone into the package's declarations, so an exported type may name no imported one.
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { SYSTEM } from '#domain/access/actor';
import type { Site as Installation } from '#domain/site/context';
import { Refusal as RefusalError, refuse } from '#values/refusal';
import { quarterType, yearType } from '#values/quarter';
import { termType } from '#values/term';
import { wholeNumber } from '#values/value-type';

/** Cells by their column's header, each as it stands in a CSV file: `{ date: '2026-07-04', name: 'July 4' }`. */
export type Row = Readonly<Record<string, string>>;

export interface ImportOptions {
  /** Checks and counts, but stores nothing. */
  readonly dryRun?: boolean;
}

export interface ImportResult {
  readonly added: number;
  readonly changed: number;
  readonly unchanged: number;
  readonly warnings: readonly string[];
}

export interface ExportOptions {
  /** One term only, such as `20252`. */
  readonly term?: string;
  /** A payroll run's number. The latest when left out. */
  readonly run?: number;
  /** For `form-941`. */
  readonly year?: number;
  readonly quarter?: number;
}

export interface ReportOptions {
  /** By name, as they would be typed: `{ period: '2025-13', payClass: 'P1' }`. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** When left out, `text`, or `csv` for a report that is a download. */
  readonly format?: 'text' | 'csv' | 'pdf';
  /** With `false`, no copy is kept and a notice is not recorded as given. */
  readonly spool?: boolean;
}

export interface ReportResult {
  /** Text and CSV are in UTF-8. */
  readonly content: Uint8Array;
  /** The number of the copy in the spool. */
  readonly spoolFile: number | null;
  readonly warnings: readonly string[];
}

export interface JobOptions {
  /** The user who asks for the run, who must have the role `operator`. */
  readonly user?: string;
  /** The job's own options, as they would be typed: `{ year: '2025' }`. */
  readonly parameters?: Readonly<Record<string, string>>;
}

export interface JobResult {
  readonly log: readonly string[];
}

/** An open installation. Each method has the rights of the matching command, and leaves its audit entries. */
export interface Site {
  /** Stores all of the rows or none. Every row must have the same columns. */
  importRows(kind: string, rows: readonly Row[], options?: ImportOptions): Promise<ImportResult>;
  /** The rows of one moment, whatever others store meanwhile. */
  exportRows(kind: string, options?: ExportOptions): Promise<Row[]>;
  /** Runs the report that has this menu code. */
  runReport(code: string, options?: ReportOptions): Promise<ReportResult>;
  /** Runs a job in this process, after any run of it that is under way. Rejects if a step fails. */
  runJob(name: string, options?: JobOptions): Promise<JobResult>;
  /** Plays a script in s3270's words on a new terminal, and gives the lines that its `Ascii` printed. */
  play(script: string): Promise<string[]>;
  /** Waits for the calls that are under way. */
  close(): Promise<void>;
}

/** Bad input or a broken rule. Its message is written for a person, and its wording may change. */
export interface Refusal extends Error {
  readonly name: 'Refusal';
}

/** Tells a refusal from a fault of the machine or of Greenbar. */
export function isRefusal(error: unknown): error is Refusal {
  return error instanceof RefusalError;
}

/** A misspelled name, such as `dryrun`, must not pass for one that was left out. */
function requireKnown(given: object, known: readonly string[], taker: string): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined)
    refuse(`${taker} takes no ${unknown}. It takes ${known.join(', ') || 'nothing'}`);
}

async function importRows(
  site: Installation,
  name: string,
  rows: readonly Row[],
  options: ImportOptions = {},
): Promise<ImportResult> {
  requireKnown(options, ['dryRun'], 'importRows');
  const { kindNamed } = await import('#intake/registry');
  const { importFile } = await import('#intake/import-file');
  const { tableOfRows } = await import('#intake/table/table');
  const kind = kindNamed(name);
  const warnings: string[] = [];
  if (rows.length === 0) return { added: 0, changed: 0, unchanged: 0, warnings };
  const counts = await importFile(site, SYSTEM, kind, 'The list of rows', {
    table: tableOfRows(rows),
    dryRun: options.dryRun,
    onWarning: (warning) => warnings.push(warning),
  });
  return { ...counts, warnings };
}

async function exportRows(site: Installation, name: string, options: ExportOptions = {}): Promise<Row[]> {
  requireKnown(options, ['term', 'run', 'year', 'quarter'], 'exportRows');
  const { exportNamed } = await import('#intake/registry');
  const { exportedRows } = await import('#intake/export-file');
  const { term, run, year, quarter } = options;
  const chosen = {
    ...(term !== undefined && { term: termType.parse(term) }),
    ...(run !== undefined && { run: wholeNumber(1, 999_999_999).parse(String(run)) }),
    ...(year !== undefined && { year: yearType.parse(String(year)) }),
    ...(quarter !== undefined && { quarter: quarterType.parse(String(quarter)) }),
  };
  return site.snapshot(SYSTEM, (snapshot) => exportedRows(snapshot, exportNamed(name), chosen));
}

async function runReport(
  site: Installation,
  code: string,
  options: ReportOptions = {},
): Promise<ReportResult> {
  requireKnown(options, ['parameters', 'format', 'spool'], 'runReport');
  const { reportCoded } = await import('#reports/catalog');
  const { composeReport, printoutAs, spoolPrintout } = await import('#reports/run');
  const report = reportCoded(code);
  const { parameters = {}, format = report.format, spool = true } = options;
  requireKnown(parameters, Object.keys(report.parameters), code);
  if (!['text', 'csv', 'pdf'].includes(format)) refuse('The format is text, csv or pdf');
  const request = { code: code.toUpperCase(), typed: parameters };
  const printout = await site.snapshot(SYSTEM, (snapshot) => composeReport(snapshot, report, request));
  return {
    content: await buffer(Readable.from(await printoutAs(printout, format))),
    spoolFile: spool ? await spoolPrintout(site, SYSTEM, printout) : null,
    warnings: printout.ignored.map(
      (name) => `${name} is ignored. It does not apply with the other parameters`,
    ),
  };
}

async function runJob(site: Installation, name: string, options: JobOptions = {}): Promise<JobResult> {
  requireKnown(options, ['user', 'parameters'], 'runJob');
  const { namedActor } = await import('#domain/access/sign-on');
  const { jobNamed } = await import('#jobs/job-list');
  const { runJobInTurn } = await import('#jobs/run-job');
  const log: string[] = [];
  const say = (line: string): void => void log.push(line);
  const actor = options.user === undefined ? SYSTEM : await namedActor(site, options.user, say);
  await runJobInTurn(jobNamed(name), { site, actor, options: options.parameters, say }, say);
  return { log };
}

async function play(site: Installation, script: string): Promise<string[]> {
  const { playScript } = await import('#frontends/script/scripted-terminal');
  const { hostFor } = await import('#screens/host');
  const printed: string[] = [];
  await playScript(hostFor(site, { waitsForWork: true }), script, (line) => printed.push(line));
  return printed;
}

/** Opens the installation in a data folder. One of an earlier release is backed up and upgraded first. */
export async function openSite(directory: string): Promise<Site> {
  const site = await (await import('#site/installation')).openSite(directory);
  const underWay = new Set<Promise<unknown>>();
  let closed: Promise<void> | undefined;

  function method<Given extends unknown[], Result>(
    work: (site: Installation, ...given: Given) => Promise<Result>,
  ): (...given: Given) => Promise<Result> {
    return async (...given) => {
      if (closed) refuse('The site is closed');
      const call = work(site, ...given);
      underWay.add(call);
      return call.finally(() => underWay.delete(call));
    };
  }

  return {
    importRows: method(importRows),
    exportRows: method(exportRows),
    runReport: method(runReport),
    runJob: method(runJob),
    play: method(play),
    close: () => (closed ??= Promise.allSettled(underWay).then(() => site.close())),
  };
}
