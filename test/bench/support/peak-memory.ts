import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { launcherPath } from '#domain/site/launcher';

// Not `resourceUsage().maxRSS`, which starts from the size of the parent.
const SAY_STATUS = `data:text/javascript,import { readFileSync } from 'node:fs';
  process.on('exit', () => console.log(readFileSync('/proc/self/status', 'utf8')))`;

/** From the text of `/proc/PID/status`. */
export const peakMegabytesIn = (status: string): number => Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024;

/** Runs `greenbar` in a process of its own. Gives what it printed, and its peak memory. */
export async function measuredCommand(
  words: readonly string[],
): Promise<{ stdout: string; megabytes: number }> {
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--import',
    SAY_STATUS,
    launcherPath(),
    ...words,
  ]);
  return { stdout, megabytes: peakMegabytesIn(stdout) };
}
