import type { Command } from 'commander';
import { refuse } from '#values/refusal';
import { withSite } from '../installation.ts';

export default function declare(program: Command): void {
  program
    .command('verify')
    .description('check the database file and that every ledger adds up')
    .action(async (_options: unknown, command: Command) => {
      const { verify } = await import('#domain/site/verify');
      const { report, faults } = await withSite(command, verify);
      console.log(report.join('\n'));
      if (faults[0]) refuse(`The database does not verify. ${faults[0]}`);
    });
}
