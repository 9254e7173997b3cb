// What commands read from standard input and write to standard output, a terminal or the file that -o names.
import { once } from 'node:events';
import { createReadStream, lstatSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import type { SpoolFormat } from '#db/tables/site';
import type { FileFormat } from '#intake/export-file';
import type { AnyExport } from '#intake/kind';
import type { FileParts } from '#machine/whole-file';
import { refuse } from '#values/refusal';

/** All of `file`, or for `-` of standard input. Stops reading and refuses with `tooLong` once it passes `mostBytes`. */
export async function readInput(file: string, mostBytes: number, tooLong: string): Promise<Buffer> {
  const source: AsyncIterable<Buffer> = file === '-' ? process.stdin : createReadStream(file);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of source) {
    length += chunk.length;
    if (length > mostBytes) refuse(tooLong);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function printRow(...cells: (string | number | null)[]): void {
  console.log(cells.join('\t').trimEnd());
}

/** Prints a job's log. Most commands end when their reader does, as with `head`; a job goes on to its end. */
export function jobLogPrinter(): (line: string) => void {
  process.stdout.removeAllListeners('error').on('error', () => undefined);
  return (line) => console.log(line);
}

const BAR_CELLS = 30;
const ERASE_LINE = '\r\x1b[K';

interface ProgressBar {
  show(label: string, fraction: number): void;
  /** Leaves the line empty for what is printed next. */
  clear(): void;
}

/** Draws on a terminal only, so that pipes and logs stay clean. */
export function progressBar(
  stream: NodeJS.WriteStream = process.stderr,
  terminal = process.env.TERM,
): ProgressBar {
  const visible = stream.isTTY && terminal !== 'dumb';
  let drawn = '';
  const draw = (line: string): void => {
    if (visible && line !== drawn) stream.write(ERASE_LINE + line.slice(0, (stream.columns || 80) - 1));
    drawn = line;
  };
  return {
    show(label, fraction) {
      const done = Math.min(Math.max(fraction, 0), 1);
      const bar = '#'.repeat(Math.floor(done * BAR_CELLS)).padEnd(BAR_CELLS, '.');
      draw(`${label.padEnd(10)} [${bar}] ${Math.floor(done * 100)}%`);
    },
    clear: () => draw(''),
  };
}

export interface SpoolOutput {
  readonly format?: SpoolFormat;
  readonly output?: string;
}

const FORMAT_OF_EXTENSION: Partial<Record<string, SpoolFormat>> = {
  '.pdf': 'pdf',
  '.csv': 'csv',
  '.txt': 'text',
};

export function withSpoolOutput(command: Command): Command {
  const format = "(default: as the output file's extension says, or text)";
  return command
    .addOption(new Option('--format <format>', format).choices(['text', 'pdf', 'csv']))
    .option('-o, --output <file>', 'write to this file instead of standard output');
}

export function spoolFormat({ format, output }: SpoolOutput, fallback: SpoolFormat): SpoolFormat {
  const chosen = format ?? FORMAT_OF_EXTENSION[extname(output ?? '').toLowerCase()] ?? fallback;
  if (chosen === 'pdf' && !output && process.stdout.isTTY) refuse('A PDF needs a file to go to: add -o FILE');
  return chosen;
}

export async function writeSpoolFile({ output }: SpoolOutput, parts: FileParts): Promise<void> {
  if (output) await writeFile(output, parts, { mode: 0o600 });
  else for await (const part of parts) await new Promise((written) => process.stdout.write(part, written));
}

export interface TableOutput {
  readonly format?: FileFormat;
  readonly output?: string;
}

export function withTableOutput(command: Command, what: string): Command {
  const format = `the format of ${what} (default: csv, or xlsx for a file named so)`;
  return command
    .addOption(new Option('--format <format>', format).choices(['csv', 'xlsx']))
    .option('-o, --output <file>', `write ${what} to a file instead of standard output`);
}

export function tableFormat({ format, output }: TableOutput, command: Command): FileFormat {
  const chosen = format ?? (/\.xlsx$/i.test(output ?? '') ? 'xlsx' : 'csv');
  if (chosen === 'xlsx' && !output && process.stdout.isTTY) command.error('error: a workbook needs -o FILE');
  return chosen;
}

async function print(parts: FileParts): Promise<void> {
  for await (const part of parts) if (!process.stdout.write(part)) await once(process.stdout, 'drain');
}

export async function writeTable(parts: FileParts, { output }: TableOutput): Promise<void> {
  if (!output) return print(parts);
  const { writeWholeFile } = await import('#machine/whole-file');
  // Renaming over a link, pipe or device would replace it instead of writing to it.
  const special = lstatSync(output, { throwIfNoEntry: false })?.isFile() === false;
  await (special ? writeFile : writeWholeFile)(output, parts).catch((error: NodeJS.ErrnoException) => {
    // Making the parts can fail too, which is no fault of the file's.
    if (!error.syscall) throw error;
    refuse(`${output} could not be written: ${error.message.replace(/^\w+: |, \w+ '.*/g, '')}`);
  });
}

export function listKinds(kinds: readonly Pick<AnyExport, 'name' | 'about'>[]): void {
  const width = Math.max(...kinds.map(({ name }) => name.length));
  for (const { name, about } of kinds) console.log(`${name.padEnd(width)}  ${about}`);
}
