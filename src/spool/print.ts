import { spawn } from 'node:child_process';
import type { Actor } from '#domain/access/actor';
import type { Site } from '#domain/site/context';
import { beginPrinting, notePrinting, type Printer, printerNamed } from '#domain/spool/printers';
import { printerPatience } from '#domain/spool/settings';
import type { SpoolFile } from '#domain/spool/spool-files';
import { messageOf, refuse } from '#values/refusal';
import { cleanText, counted } from '#values/text';
import { saveAs } from './formats.ts';

const LONGEST_COMPLAINT = 200;
const LAST_WORDS_MILLISECONDS = 200;

// Sixty lines of 132 columns across a letter sheet, or of 80 down it.
const LP_OPTIONS = { greenbar: ['landscape', 'cpi=14', 'lpi=8.5'], plain: ['cpi=11', 'lpi=6.5'] };

/** Fills in the placeholders word by word, so that a title is one argument whatever it holds. */
async function argumentsFor(
  site: Site,
  actor: Actor,
  file: SpoolFile,
  words: readonly string[],
): Promise<string[]> {
  const mentions = (placeholder: string): boolean => words.some((word) => word.includes(placeholder));
  const format = mentions('{pdf}') ? 'pdf' : file.format === 'csv' ? 'text' : file.format;
  const path = await saveAs(site, actor, file.id, format);
  // A title that stands alone must not pass for an option.
  const values = { file: path, pdf: path, title: file.title.replace(/^-/, ' -') };
  const options = format === 'text' ? LP_OPTIONS[file.paper].flatMap((option) => ['-o', option]) : [];
  const filled = words.flatMap((word) =>
    word === '{lp-options}'
      ? options
      : word.replace(/\{(file|pdf|title)\}/g, (_, name: keyof typeof values) => values[name]),
  );
  return mentions('{file}') || mentions('{pdf}') ? filled : [...filled, path];
}

function runCommand(program: string, words: readonly string[], seconds: number): Promise<void> {
  return new Promise((resolve, reject) => {
    // In a process group of its own, so that whatever a hung command started is stopped with it.
    const child = spawn(program, words, { stdio: ['ignore', 'ignore', 'pipe'], detached: true });
    let complaint = '';
    let stopped = false;
    const timer = setTimeout(() => {
      stopped = true;
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    }, seconds * 1000);
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      complaint = (complaint + text).slice(0, LONGEST_COMPLAINT);
    });
    child.on('error', (error: NodeJS.ErrnoException) => {
      clearTimeout(timer);
      reject(error.code === 'ENOENT' ? new Error(`${program} is not installed`) : error);
    });
    child.on('exit', () => {
      clearTimeout(timer);
      // Something that it left running may keep the pipe open.
      setTimeout(() => child.stderr.destroy(), LAST_WORDS_MILLISECONDS).unref();
    });
    child.on('close', (status, signal) => {
      if (status === 0) resolve();
      else if (stopped) reject(new Error(`stopped after ${counted(seconds, 'second')} without an answer`));
      else reject(new Error(complaint.trim() || `${program} ended with ${signal ?? `status ${status}`}`));
    });
  });
}

/** Hands the file to a printer's command. Whatever happens, the file stays in the spool, with the outcome. */
export async function printSpoolFile(site: Site, actor: Actor, id: number, name?: string): Promise<Printer> {
  const context = await site.read(actor);
  const printer = printerNamed(context, name);
  const file = await site.change(actor, (change) => beginPrinting(change, id, printer));
  const [program, ...words] = printer.command;
  try {
    await runCommand(program, await argumentsFor(site, actor, file, words), context.setting(printerPatience));
  } catch (error) {
    const reason = `${printer.name}: ${cleanText(messageOf(error))}`;
    await site.change(actor, (change) => notePrinting(change, id, 'failed', reason));
    refuse(`Spool file ${id} did not print on ${reason}`);
  }
  await site.change(actor, (change) => notePrinting(change, id, 'printed', printer.name));
  return printer;
}
