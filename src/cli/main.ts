import { Command, CommanderError, Option } from 'commander';
import { messageOf, Refusal, Trouble } from '#values/refusal';
import manifest from '../../package.json' with { type: 'json' };

const EXIT_REFUSED = 1;
const EXIT_USAGE = 2;

// A command's file only declares it; its action imports what it needs, so that --help stays quick.
const commands = import.meta.glob<(program: Command) => void>('./commands/*.ts', {
  eager: true,
  import: 'default',
});

const program = new Command('greenbar')
  .description(manifest.description)
  .version(manifest.version)
  .addOption(
    new Option('--data <dir>', 'the installation (default: ~/.local/share/greenbar)').env('GREENBAR_DATA'),
  )
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();
for (const declare of Object.values(commands)) declare(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

// No top-level await: commands load chunks that import this one, which would wait for it for ever.
program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
    return;
  }
  const explained =
    error instanceof Refusal || error instanceof Trouble || (error instanceof Error && 'code' in error);
  console.error(explained ? `greenbar: ${messageOf(error)}` : error);
  process.exitCode = EXIT_REFUSED;
});
