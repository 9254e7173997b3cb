// The commands that open or list the screens on this machine.
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Site } from '#domain/site/context';
import { readInput } from '../input-output.ts';
import { type Acting, chosenDirectory, dataHome, onSite, portNumber, withSite } from '../options.ts';

interface DemoOptions {
  readonly reset?: true;
  readonly buildOnly?: true;
  readonly web?: number;
}

/** As a shell must be given it. */
const quoted = (path: string): string =>
  /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;

async function play({ site }: Acting, file: string): Promise<void> {
  const { decodeText } = await import('#formats/text-encoding');
  const { playScript } = await import('#frontends/script/scripted-terminal');
  const { hostFor } = await import('#screens/host');
  const script = decodeText(await readInput(file, 4 * 2 ** 20, 'A script has at most 4 MB. Split it'));
  await playScript(hostFor(site, { waitsForWork: true }), script, (line) => console.log(line));
}

async function openTerminal(site: Site): Promise<void> {
  const { openLocalTerminal } = await import('../actions/local-terminal.ts');
  await openLocalTerminal(site);
}

/** To this machine alone, since the demo's passwords are published. */
async function serveToBrowser(site: Site, webPort: number): Promise<void> {
  const { serve } = await import('../actions/serve.ts');
  const host = '127.0.0.1';
  await serve(site, {
    host,
    metricsHost: host,
    sshPort: 'off',
    tn3270Port: 'off',
    webPort,
    scheduler: false,
  });
}

export default function declare(program: Command): void {
  program
    .command('terminal', { isDefault: true })
    .description('open the terminal; the same as giving no command')
    // Every word that names no other command arrives here.
    .allowExcessArguments()
    .action((_options: unknown, command: Command) => {
      const [word] = command.args;
      if (word !== undefined) command.error(`error: unknown command '${word}'. See "greenbar --help"`);
      return withSite(command, openTerminal, { servesTerminals: true });
    });

  program
    .command('demo')
    .description('build a made-up college once, in a folder of its own, and open it')
    .option('--reset', 'throw away what was done in the demo and build it again')
    .option('--build-only', 'do not open the terminal')
    .addOption(
      new Option('--web [port]', 'serve it to a browser on this machine instead')
        .preset('8270')
        .argParser(portNumber)
        .conflicts('buildOnly'),
    )
    .action(async ({ reset, buildOnly, web }: DemoOptions, command: Command) => {
      const { openDemo } = await import('#demo/install');
      const site = await openDemo(chosenDirectory(command) ?? join(dataHome(), 'greenbar-demo'), {
        reset: reset ?? false,
        onBuild: () => console.error('Building the demo college...'),
      });
      try {
        console.log(`Other commands reach the demo with: greenbar --data ${quoted(site.directory)}`);
        (await import('#intake/terminal-thread')).reserveForTerminals();
        if (web !== undefined) await serveToBrowser(site, web);
        else if (!buildOnly) await openTerminal(site);
      } finally {
        await site.close();
      }
    });

  program
    .command('script')
    .description("play keystrokes without a terminal, in s3270's words")
    .argument('<file>', 'the script, or - for standard input')
    .action(onSite(play));

  program
    .command('screens')
    .description('list every screen: its code, a tab, its title')
    .action(async () => {
      const { registry } = await import('#screens/host');
      for (const { code, title, menu } of registry.screens) if (!menu) console.log(`${code}\t${title}`);
    });
}
