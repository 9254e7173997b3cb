import type { Command } from 'commander';
import { dataDirectory } from '../installation.ts';

interface Options {
  readonly training?: true;
  readonly name: string;
  readonly timeZone?: string;
}

export default function declare(program: Command): void {
  program
    .command('init')
    .description('make an empty installation')
    .option('--training', 'for practice: its clock can be set')
    .option('--name <text>', 'the name on screens and reports', 'Greenbar')
    .option('--time-zone <zone>', "the zone of the business day (default: this machine's)")
    .action(async ({ training, name, timeZone }: Options, command: Command) => {
      const { createSite } = await import('#domain/site/site');
      const site = await createSite(dataDirectory(command), {
        training: training ?? false,
        name,
        timeZone: timeZone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone,
      });
      await site.close();
      console.log(`Made a ${training ? 'training' : 'production'} installation in ${site.directory}`);
      if (command.getOptionValueSourceWithGlobals('data') === 'cli')
        console.log('Give later commands the same --data, or set GREENBAR_DATA');
      console.log('Next, add its first user: greenbar user add ID --role admin');
      console.log('Then load its records, in the order of: greenbar import --list');
    });
}
