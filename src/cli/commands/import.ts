import { type Command, Option } from 'commander';
import { SYSTEM } from '#domain/access/actor';
import { columnMapType } from '#formats/bank/column-map';
import type { Kind } from '#intake/kind';
import type { ImportOptions } from '#intake/receive';
import type { FileKind } from '#intake/registry';
import { typed, warn, withSite } from '../options.ts';
import {
  listKinds,
  progressBar,
  tableFormat,
  type TableOutput,
  withTableOutput,
  writeTable,
} from '../input-output.ts';

interface Options extends ImportOptions, TableOutput {
  readonly list?: true;
  readonly template?: true;
}

async function load(kind: Kind | FileKind, file: string, options: Options, command: Command): Promise<void> {
  const { receiveKind } = await import('#intake/receive-kind');
  const bar = progressBar();
  const onWarning = (message: string): void => {
    bar.clear();
    warn(message);
  };
  const all = { ...options, onWarning, onProgress: bar.show };
  const done = await withSite(command, (site) => receiveKind(site, SYSTEM, kind, file, all)).finally(
    bar.clear,
  );
  console.log(`${kind.name}: ${done}${options.dryRun ? ' (dry run: nothing was stored)' : ''}`);
}

export default function declare(program: Command): void {
  const declared = program
    .command('import')
    .description('load a CSV, TSV or .xlsx file: all of it, or nothing')
    .argument('[kind]', 'what the file holds')
    .argument('[file]')
    .option('--dry-run', 'check and count, but store nothing')
    .addOption(new Option('--dates <order>', 'month or day first in 01/02/2026').choices(['mdy', 'dmy']))
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark in 1,234 and 1.234').choices(['point', 'comma']),
    )
    .option('--sheet <name>', 'the sheet to load, where several of a workbook would do')
    .option(
      '--column <header=column>',
      'the column that a header means; none ignores it (repeatable)',
      (pair, earlier: string[] = []) => [...earlier, pair],
    )
    .option('--map <columns>', "a bank file's columns: number=D,amount=F,date=A", typed(columnMapType))
    .option('--sample <file>', 'a file of ISIRs on which to check isir-layouts')
    .option('--list', 'name the kinds, in the order to load them')
    .option('--template', "print the kind's header and a sample row");
  withTableOutput(declared, 'the template').action(
    async (name: string | undefined, file: string | undefined, options: Options, command: Command) => {
      const { allImports, fileKindNamed, kindNamed } = await import('#intake/registry');
      if (options.list) return listKinds(allImports);
      if (!name)
        return command.error('error: name a kind and a file. "greenbar import --list" has the kinds');
      const kind = fileKindNamed(name) ?? kindNamed(name);
      if (options.map && kind.name !== 'bank-file') command.error('error: --map goes with bank-file');
      if (options.sample && kind.name !== 'isir-layouts')
        command.error('error: --sample goes with isir-layouts');
      if (options.column && 'reader' in kind) command.error(`error: ${kind.name} takes no --column`);
      if (options.template) {
        if ('reader' in kind)
          return command.error(
            `error: ${kind.name} ${kind.instead ?? 'is not a table, and has no template'}`,
          );
        if (file) command.error('error: --template reads no file. To write one, give -o FILE');
        const { templateFile } = await import('#intake/export-file');
        return writeTable([templateFile(kind, tableFormat(options, command))], options);
      }
      if (options.output || options.format) command.error('error: --format and -o go with --template');
      return load(kind, file ?? command.error('error: name the file to import'), options, command);
    },
  );
}
