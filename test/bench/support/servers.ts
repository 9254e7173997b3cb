import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launcherPath } from '#machine/commands';
import { type Demo, newDemo } from './demo.ts';
import { peakMegabytesIn } from './peak-memory.ts';
import type { Run } from './run.ts';

export const DEMO_USER = { userId: 'DEMO', password: 'greenbar' };

const ECHO_SERVER = `
  const server = require('node:net').createServer({ noDelay: true }, (socket) =>
    socket.on('data', (bytes) => socket.write(bytes)).on('error', () => {}));
  server.listen(0, '127.0.0.1', () => console.log('on 127.0.0.1:' + server.address().port));`;

/** Starts a Node.js process that prints the addresses it listens on. */
async function startListening(
  run: Run,
  words: string[],
): Promise<{ pid: number | undefined; ports: number[] }> {
  const logFile = join(run.scratchFolder(), 'log');
  const child = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', openSync(logFile, 'w')] });
  const exited = once(child, 'exit');
  run.defer(() => child.kill() && exited);
  const [printed] = await Promise.race([once(child.stdout, 'data'), exited]);
  const ports = [...String(printed).matchAll(/:(\d+)$/gm)].map((match) => Number(match[1]));
  if (ports.length === 0) throw new Error(`The server did not start: ${readFileSync(logFile, 'utf8')}`);
  return { pid: child.pid, ports };
}

export async function startEcho(run: Run): Promise<number> {
  return (await startListening(run, ['-e', ECHO_SERVER])).ports[0];
}

export interface Served extends Demo {
  readonly pid: number;
  readonly sshPort: number;
  readonly tn3270Port: number;
  /** Only when `--web-port` is among the options. */
  readonly webPort: number;
  /** The most that the server has had resident, as Linux reports it. */
  peakMegabytes(): number;
  /** Starts the peak again from what is resident now, and gives that. */
  resetPeak(): number;
}

/** The real `greenbar serve`, on a fresh demo unless one is given. */
export async function serveDemo(run: Run, given?: Demo, options: string[] = []): Promise<Served> {
  const demo = given ?? (await newDemo(run));
  const words = [launcherPath(), '--data', demo.directory, 'serve', '--ssh-port', '0', '--tn3270-port', '0'];
  const { pid, ports } = await startListening(run, [...words, ...options]);
  const peakMegabytes = (): number => peakMegabytesIn(readFileSync(`/proc/${pid}/status`, 'utf8'));
  return {
    ...demo,
    pid,
    sshPort: ports[0],
    tn3270Port: ports[1],
    webPort: ports[2],
    peakMegabytes,
    resetPeak() {
      writeFileSync(`/proc/${pid}/clear_refs`, '5');
      return peakMegabytes();
    },
  };
}
