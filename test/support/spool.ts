import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { SYSTEM } from '#domain/access/actor';
import { changeSetting } from '#domain/site/setting-list';
import { storedPages } from '#domain/spool/contents';
import { reportCoded } from '#reports/catalog';
import { composeReport, printoutAs } from '#reports/run';
import { scratchFolder } from './site.ts';

/** Each page of a report as its lines. `typed` holds the parameters as a user types them. */
export async function reportPages(site, report, typed = {}, actor = SYSTEM) {
  const { pages } = await composed(await site.read(actor), report, { typed });
  return pages.map((page) => page.split('\n'));
}

export async function spooledText(site, id) {
  return (await storedPages((await site.read(SYSTEM)).db, id)).join('\n');
}

/** The lines that hold anything, with each run of spaces as one. */
export function wordsOf(text) {
  const lines = text.split(/[\n\f]/).map((line) => line.trim().replace(/ +/g, ' '));
  return lines.filter((line) => line !== '');
}

export function textOfPdf(pdf) {
  return execFileSync('pdftotext', ['-layout', '-', '-'], { input: pdf, encoding: 'utf8' });
}

export function setSetting(site, name, value) {
  return site.change(SYSTEM, (change) => changeSetting(change, name, value));
}

/** A real program, named `lp`, that records its arguments and then runs `more`. */
export function recordingPrinter(more = '') {
  const folder = scratchFolder();
  const [program, record] = [join(folder, 'lp'), join(folder, 'arguments')];
  writeFileSync(program, `#!/bin/sh\nprintf '%s\\n' "$@" >> '${record}'\n${more}\n`, { mode: 0o700 });
  const received = () => (existsSync(record) ? readFileSync(record, 'utf8').split('\n').slice(0, -1) : []);
  return { folder, program, received };
}

/** What a report prints under its first column headings, a line each, without rules or repeated spaces. */
export async function reportBody(site, code, typed = {}, actor = SYSTEM) {
  const pages = await reportPages(site, reportCoded(code), typed, actor);
  const lines = wordsOf(pages.flat().join('\n'));
  const isRule = (line) => /^[-= ]+$/.test(line);
  const start = lines.some(isRule) ? lines.findIndex(isRule) : lines.length - 1;
  return lines.slice(start).filter((line) => !isRule(line));
}

/** A report with its pages as an array and its CSV as one text. `as` gives it in a format. */
export async function composed(context, report, request) {
  const printout = await composeReport(context, report, request);
  const as = async (format) => buffer(Readable.from(await printoutAs(printout, format)));
  return { ...printout, pages: [...printout.pages], csv: printout.csv && [...printout.csv].join(''), as };
}
