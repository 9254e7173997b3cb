import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { counted } from '#values/text';

const LONGEST_COMPLAINT = 200;
const LAST_WORDS_MILLISECONDS = 200;

/** Runs a command that the site has set, without a shell. Rejects with its complaint. */
export function runCommand(
  program: string,
  words: readonly string[],
  seconds: number,
  input = '',
): Promise<void> {
  return new Promise((resolve, reject) => {
    // In a process group of its own, so that whatever a hung command started is stopped with it.
    const child = spawn(program, words, { stdio: ['pipe', 'ignore', 'pipe'], detached: true });
    child.stdin.on('error', () => undefined).end(input);
    let complaint = '';
    let stopped = false;
    const timer = setTimeout(() => {
      stopped = true;
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    }, seconds * 1000);
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      complaint = (complaint + text).slice(0, LONGEST_COMPLAINT);
    });
    child.on('error', (error: NodeJS.ErrnoException) => {
      clearTimeout(timer);
      reject(error.code === 'ENOENT' ? new Error(`${program} is not installed`) : error);
    });
    child.on('exit', () => {
      clearTimeout(timer);
      // Something that it left running may keep the pipe open.
      setTimeout(() => child.stderr.destroy(), LAST_WORDS_MILLISECONDS).unref();
    });
    child.on('close', (status, signal) => {
      if (status === 0) resolve();
      else if (stopped) reject(new Error(`stopped after ${counted(seconds, 'second')} without an answer`));
      else reject(new Error(complaint.trim() || `${program} ended with ${signal ?? `status ${status}`}`));
    });
  });
}

/** A file of the installed package. */
export function packagePath(...names: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve('greenbar/package.json')), ...names);
}

/** The `greenbar` command, for starting long work in a child process. */
export const launcherPath = (): string => packagePath('bin', 'greenbar.js');
