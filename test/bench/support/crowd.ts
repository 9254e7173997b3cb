import { setTimeout as sleep } from 'node:timers/promises';
import { replaying } from './emulator.ts';
import { type Figure, millisecondsOf, percentile } from './figure.ts';
import { openLine } from './line.ts';
import type { Run } from './run.ts';
import { type Served, serveDemo, startEcho } from './servers.ts';

/** Presses one key and waits for its answer. */
export type Typist = () => Promise<unknown>;

const SIGNING_ON_AT_ONCE = 2;

async function gather(count: number, arrive: () => Promise<Typist>): Promise<Typist[]> {
  const typists: Typist[] = [];
  while (typists.length < count)
    typists.push(...(await Promise.all(Array.from({ length: SIGNING_ON_AT_ONCE }, arrive))));
  return typists;
}

/** Each presses a key a second, evenly spread. A key held up by the answer before it counts that wait too. */
async function p99Milliseconds(typists: readonly Typist[], seconds: number): Promise<number> {
  const samples: number[] = [];
  const start = performance.now();
  await Promise.all(
    typists.map(async (press, index) => {
      for (let second = 0; second < seconds; second++) {
        const early = start + (second + index / typists.length) * 1000 - performance.now();
        if (early > 0) await sleep(early);
        samples.push(Math.max(0, -early) + (await millisecondsOf(press)));
      }
    }),
  );
  return percentile(samples, 0.99);
}

export async function measureCrowd(
  run: Run,
  fullCount: number,
  signOn: (served: Served) => Promise<Typist>,
): Promise<Figure[]> {
  const [count, seconds] = run.quick ? [fullCount / 20, 3] : [fullCount, 20];
  const served = await serveDemo(run);
  const idleMegabytes = served.peakMegabytes();
  const p99 = await p99Milliseconds(await gather(count, () => signOn(served)), seconds);
  const echoPort = await startEcho(run);
  const echoes = await gather(count, async () =>
    replaying(openLine(run, echoPort), [Buffer.from('7d4040ffef', 'hex')]),
  );
  return [
    {
      label: `p99 of ${count} terminals`,
      value: p99,
      unit: 'ms',
      baseline: { label: 'echo', value: await p99Milliseconds(echoes, seconds) },
      target: { atMost: 25 },
    },
    {
      label: 'peak memory',
      value: served.peakMegabytes(),
      unit: 'MB',
      baseline: { label: 'idle', value: idleMegabytes },
      target: { atMost: 400 },
    },
  ];
}
