import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { launcherPath } from '#machine/commands';

// Not `resourceUsage().maxRSS`, which starts from the size of the parent.
const SAY_STATUS = `data:text/javascript,import { readFileSync } from 'node:fs';
  process.on('exit', () => console.log(readFileSync('/proc/self/status', 'utf8') +
    'Nanoseconds: ' + readFileSync('/proc/thread-self/schedstat', 'utf8')))`;

export interface Measured {
  readonly stdout: string;
  readonly megabytes: number;
  /** How long its main thread was on a processor. */
  readonly processorMilliseconds: number;
}

/** From the text of `/proc/PID/status`. */
export const peakMegabytesIn = (status: string): number => Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024;

/**
 * Forks now, and runs `greenbar` when called. Forking a large process stops it for tens of milliseconds,
 * which would count against the terminals that it is timing.
 */
export function readyCommand(words: readonly string[]): () => Promise<Measured> {
  const command = [process.execPath, '--import', SAY_STATUS, launcherPath(), ...words];
  const finished = promisify(execFile)('sh', ['-c', 'read go && exec "$@"', 'sh', ...command]);
  return async () => {
    finished.child.stdin?.end('\n');
    const { stdout } = await finished;
    const processorMilliseconds = Number(/Nanoseconds: (\d+)/.exec(stdout)?.[1]) / 1e6;
    return { stdout, megabytes: peakMegabytesIn(stdout), processorMilliseconds };
  };
}

/** Runs `greenbar` in a process of its own. Gives what it printed, and its peak memory. */
export const measuredCommand = (words: readonly string[]): Promise<Measured> => readyCommand(words)();
