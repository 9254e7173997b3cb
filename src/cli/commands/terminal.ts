import type { Command } from 'commander';
import { withSite } from '../installation.ts';

export default function declare(program: Command): void {
  program
    .command('terminal', { isDefault: true })
    .description('open the terminal; the same as giving no command')
    // Every word that names no other command arrives here.
    .allowExcessArguments()
    .action((_options: unknown, command: Command) => {
      const [word] = command.args;
      if (word !== undefined) command.error(`error: unknown command '${word}'. See "greenbar --help"`);
      return withSite(command, async (site) => {
        const { openLocalTerminal } = await import('../actions/local-terminal.ts');
        await openLocalTerminal(site);
      });
    });
}
