import type { Command } from 'commander';
import { SYSTEM } from '#domain/access/actor';
import { withSite } from '../installation.ts';

export default function declare(program: Command): void {
  program
    .command('clock')
    .description("move a training installation's clock")
    .command('set <time...>')
    .description('stop the clock at a local time, such as 2026-01-05 09:00')
    .action((time: string[], _options: unknown, command: Command) =>
      withSite(command, async (site) => {
        const { setClock } = await import('#domain/site/clock');
        const { day, time: timeOfDay } = await site.change(SYSTEM, (change) =>
          setClock(change, time.join(' ')),
        );
        console.log(`The clock stands at ${day} ${timeOfDay}`);
      }),
    );
}
