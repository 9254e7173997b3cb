import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import { refuse } from '#values/refusal';
import { withSite } from '../installation.ts';

export default function declare(program: Command): void {
  program
    .command('script')
    .description("play keystrokes without a terminal, in s3270's words")
    .argument('<file>', 'the script, or - for standard input')
    .action((file: string, _options: unknown, command: Command) =>
      withSite(command, async (site) => {
        const { readScript } = await import('#frontends/script/script-file');
        const { ScriptedTerminal } = await import('#frontends/script/scripted-terminal');
        const { hostFor } = await import('#screens/host');
        const script = await readScript(file === '-' ? process.stdin : createReadStream(file));
        const terminal = await ScriptedTerminal.connect(hostFor(site, { waitsForWork: true }));
        const printed = await terminal.play(script).finally(() => terminal.close());
        for (const line of printed) console.log(line);
        const { complaints } = terminal;
        if (complaints.length > 0) refuse(['Some keys were not taken', ...complaints].join('\n'));
      }),
    );
}
