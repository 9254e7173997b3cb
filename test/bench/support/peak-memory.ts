import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { launcherPath } from '#domain/site/launcher';

const SAY_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

/** Runs `greenbar` in a process of its own. Gives what it printed, and its peak memory. */
export async function measuredCommand(
  words: readonly string[],
): Promise<{ stdout: string; megabytes: number }> {
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--import',
    SAY_PEAK,
    launcherPath(),
    ...words,
  ]);
  return { stdout, megabytes: Number(stdout.trim().split('\n').at(-1)) / 1024 };
}
