import { type Command, Option } from 'commander';
import { SYSTEM } from '#domain/access/actor';
import type { Site } from '#domain/site/context';
import { siteTimeZone } from '#domain/site/settings';
import { timeZoneType } from '#values/moment';
import { dataDirectory, typed, warn } from '../options.ts';

interface Options {
  readonly training?: true;
  readonly name: string;
  readonly timeZone?: string;
  readonly allTimeZones?: string;
  readonly database?: string;
}

/** Jobs have a zone of their own, which is easily overlooked. */
async function settleJobsZone(site: Site, zone: string | undefined): Promise<void> {
  const { scheduleTimeZone } = await import('#domain/control/settings');
  const { changeSetting } = await import('#domain/site/setting-list');
  const { name } = scheduleTimeZone;
  if (zone) await site.change(SYSTEM, (change) => changeSetting(change, name, zone));
  const context = await site.read(SYSTEM);
  const [business, jobs] = [context.setting(siteTimeZone), context.setting(scheduleTimeZone)];
  if (business === jobs) return;
  warn(
    `The business day is in ${business}, but jobs run on ${jobs} time. To move them: greenbar setting set ${name} ${business}. "init --all-time-zones ZONE" sets both`,
  );
}

export default function declare(program: Command): void {
  program
    .command('init')
    .description('make an empty installation')
    .option('--training', 'for practice: its clock can be set')
    .option('--name <text>', 'the name on screens and reports', 'Greenbar')
    .option('--time-zone <zone>', "the zone of the business day (default: this machine's)")
    .addOption(
      new Option('--all-time-zones <zone>', 'the zone of both the business day and the times of jobs')
        .argParser(typed(timeZoneType))
        .conflicts('timeZone'),
    )
    .option('--database <url>', 'an empty PostgreSQL database (default: a SQLite file in the data folder)')
    .action(async ({ database, training, name, timeZone, allTimeZones }: Options, command: Command) => {
      const { createSite } = await import('#site/installation');
      const site = await createSite(dataDirectory(command), {
        training: training ?? false,
        name,
        database,
        timeZone: allTimeZones ?? timeZone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone,
      });
      await settleJobsZone(site, allTimeZones).finally(() => site.close());
      console.log(`Made a ${training ? 'training' : 'production'} installation in ${site.directory}`);
      if (command.getOptionValueSourceWithGlobals('data') === 'cli')
        console.log('Give later commands the same --data, or set GREENBAR_DATA');
      console.log('Next, add its first user: greenbar user add ID --role admin');
      console.log('Then sign on. The main menu leads through the set-up of each application');
    });
  program
    .command('attach')
    .description("join this machine's data folder to an installation on PostgreSQL")
    .requiredOption('--database <url>', 'the database of that installation')
    .option('--key-file <file>', "this machine's copy of the key, if the installation is encrypted")
    .action(async ({ database, keyFile }: { database: string; keyFile?: string }, command: Command) => {
      const { attachSite } = await import('#site/installation');
      const site = await attachSite(dataDirectory(command), database, keyFile);
      await site.close();
      console.log(`${site.directory} is now part of that installation`);
    });
}
