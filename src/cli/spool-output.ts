import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import type { SpoolFormat } from '#db/tables/spool';
import { refuse } from '#values/refusal';

export interface OutputOptions {
  readonly format?: SpoolFormat;
  readonly output?: string;
}

const FORMAT_OF_EXTENSION: Partial<Record<string, SpoolFormat>> = {
  '.pdf': 'pdf',
  '.csv': 'csv',
  '.txt': 'text',
};

export function withOutputOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--format <format>', "(default: as the output file's extension says, or text)").choices([
        'text',
        'pdf',
        'csv',
      ]),
    )
    .option('-o, --output <file>', 'write to this file instead of standard output');
}

export function chosenFormat({ format, output }: OutputOptions, fallback: SpoolFormat): SpoolFormat {
  const chosen = format ?? FORMAT_OF_EXTENSION[extname(output ?? '').toLowerCase()] ?? fallback;
  if (chosen === 'pdf' && !output && process.stdout.isTTY) refuse('A PDF needs a file to go to: add -o FILE');
  return chosen;
}

export async function writeOutput({ output }: OutputOptions, content: Buffer): Promise<void> {
  if (output) await writeFile(output, content, { mode: 0o600 });
  else await new Promise((written) => process.stdout.write(content, written));
}
