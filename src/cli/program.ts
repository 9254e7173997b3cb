import { Command, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { giveWayToTerminals } from './give-way.ts';

const WITH_TERMINALS = ['terminal', 'demo', 'script', 'serve'];

// A command's file only declares it; its action imports what it needs, so that --help stays quick.
const commands = import.meta.glob<(program: Command) => void>('./commands/*.ts', {
  eager: true,
  import: 'default',
});

export const program = new Command('greenbar')
  .description(manifest.description)
  .version(manifest.version)
  .addOption(
    new Option('--data <dir>', 'the installation (default: ~/.local/share/greenbar)').env('GREENBAR_DATA'),
  )
  .configureHelp({ showGlobalOptions: true })
  .hook('preSubcommand', (_program, command) => {
    if (!WITH_TERMINALS.includes(command.name())) giveWayToTerminals();
  })
  .exitOverride();
for (const declare of Object.values(commands)) declare(program);
