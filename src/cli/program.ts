import { existsSync, readdirSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';
import { basename } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Command, Option } from 'commander';
import { keepHeapSmall } from '#machine/heap';
import manifest from '../../package.json' with { type: 'json' };

const LINUX_THREADS = '/proc/self/task';

/** Lets a server's terminals have the processor first. On Linux each thread has a priority of its own. */
function lowerPriority(): void {
  for (const id of existsSync(LINUX_THREADS) ? readdirSync(LINUX_THREADS).map(Number) : [process.pid]) {
    try {
      setPriority(id, Math.max(getPriority(id), constants.priority.PRIORITY_BELOW_NORMAL));
    } catch {
      // The thread has ended, or a sandbox forbids it. The work is the same either way.
    }
  }
}

const WITH_TERMINALS = ['terminal', 'demo', 'script', 'serve'];

type Declare = (parent: Command) => void;

// So that --help stays quick, a file in commands/ imports what its action needs only when that runs.
const commands = import.meta.glob<Declare>('./commands/*.ts', { eager: true, import: 'default' });
// A file in subcommands/ imports as usual, and is itself loaded only when its group is named.
const subcommands = import.meta.glob<Declare>('./subcommands/*.ts', { import: 'default' });

const GROUPS = {
  adjustments: 'approve and settle ASTRA back pay and overpayments',
  checks: 'print, stop, return and reissue SAAS checks',
  job: 'see, run and hold the batch jobs',
  outbox: 'deal with files that have not gone to outbox/',
  payroll: 'schedule, run, verify and finalize the SAAS payroll',
  setting: "read and change the installation's settings",
  spool: 'list, read and print what has been spooled',
  user: 'add and administer users',
  'year-end': 'mark SAAS W-2s as filed, and correct them',
};

async function loadSubcommands(group: Command): Promise<void> {
  const declare = await subcommands[`./subcommands/${group.name()}.ts`]?.();
  if (group.commands.length === 0) declare?.(group);
}

export async function loadAllSubcommands(): Promise<void> {
  for (const command of program.commands) await loadSubcommands(command);
}

export const program = new Command('greenbar')
  .description(manifest.description)
  .version(manifest.version)
  .addOption(
    new Option('--data <dir>', 'the installation (default: ~/.local/share/greenbar)').env('GREENBAR_DATA'),
  )
  .configureHelp({ showGlobalOptions: true })
  .hook('preSubcommand', async (_program, command) => {
    if (!WITH_TERMINALS.includes(command.name())) lowerPriority();
    keepHeapSmall();
    // This saves an import some 50 MB for a few percent of its time, but only before its code is loaded.
    if (command.name() === 'import') setFlagsFromString('--semi-space-growth-factor=1');
    await loadSubcommands(command);
  })
  .exitOverride();

const declarations = new Map(Object.entries(commands).map(([path, declare]) => [basename(path), declare]));
for (const [name, about] of Object.entries(GROUPS))
  declarations.set(name, (parent) => parent.command(name).description(about));
for (const name of [...declarations.keys()].sort()) declarations.get(name)?.(program);
