import { join } from 'node:path';
import type { Command } from 'commander';
import { chosenDirectory, dataHome } from '../installation.ts';

interface Options {
  readonly reset?: true;
  readonly buildOnly?: true;
}

/** As a shell must be given it. */
const quoted = (path: string): string =>
  /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;

export default function declare(program: Command): void {
  program
    .command('demo')
    .description('build a made-up college once, in a folder of its own, and open it')
    .option('--reset', 'throw away what was done in the demo and build it again')
    .option('--build-only', 'do not open the terminal')
    .action(async ({ reset, buildOnly }: Options, command: Command) => {
      const { openDemo } = await import('#demo/install');
      const site = await openDemo(chosenDirectory(command) ?? join(dataHome(), 'greenbar-demo'), {
        reset: reset ?? false,
        onBuild: () => console.error('Building the demo college...'),
      });
      try {
        console.log(`Other commands reach the demo with: greenbar --data ${quoted(site.directory)}`);
        if (buildOnly) return;
        const { openLocalTerminal } = await import('../actions/local-terminal.ts');
        await openLocalTerminal(site);
      } finally {
        await site.close();
      }
    });
}
