import { setTimeout as sleep } from 'node:timers/promises';
import { Emulator, replaying } from './emulator.ts';
import { millisecondsOf, percentile } from './figure.ts';
import type { Run } from './run.ts';

const TERMINALS = 10;
const PAUSE_MILLISECONDS = 100;

/** Ten terminals on the menus. Each function presses one key and waits for the screen. */
export async function signOnTypists(run: Run, port: number): Promise<(() => Promise<unknown>)[]> {
  const typists = [];
  while (typists.length < TERMINALS) {
    const emulator = await Emulator.signOn(run, port);
    typists.push(replaying(emulator.line, await emulator.menuKeys()));
  }
  return typists;
}

export async function p99During(
  work: Promise<unknown>,
  typists: readonly (() => Promise<unknown>)[],
): Promise<number> {
  const samples: number[] = [];
  let working = true;
  const typing = typists.map(async (press) => {
    for (; working; await sleep(PAUSE_MILLISECONDS)) samples.push(await millisecondsOf(press));
  });
  await Promise.all([work.finally(() => (working = false)), ...typing]);
  return percentile(samples, 0.99);
}
