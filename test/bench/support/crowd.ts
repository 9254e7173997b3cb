import { randomBytes, scryptSync } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { counted } from '#values/text';
import { query } from '../../support/postgres.ts';
import { anotherMachine, newDemo } from './demo.ts';
import { replaying } from './emulator.ts';
import { type Figure, millisecondsOf, percentile } from './figure.ts';
import { openLine } from './line.ts';
import type { Run } from './run.ts';
import { DEMO_USER, type Served, serveDemo, startEcho } from './servers.ts';

/** Presses one key and waits for its answer. */
export type Typist = () => Promise<unknown>;

const SIGNING_ON_AT_ONCE = 2;

export async function gather(count: number, arrive: () => Promise<Typist>): Promise<Typist[]> {
  const typists: Typist[] = [];
  while (typists.length < count)
    typists.push(...(await Promise.all(Array.from({ length: SIGNING_ON_AT_ONCE }, arrive))));
  return typists;
}

/**
 * Each presses a key every `pace` seconds, evenly spread, for `seconds`. A key held up by the answer before it counts
 * that wait too.
 */
export async function waitsOfCrowd(
  typists: readonly Typist[],
  seconds: number,
  pace = 1,
): Promise<{ waits: number[]; keysASecond: number }> {
  const waits: number[] = [];
  const start = performance.now();
  const end = start + seconds * 1000;
  await Promise.all(
    typists.map(async (press, index) => {
      for (
        let due = start + (index / typists.length) * pace * 1000;
        Math.max(due, performance.now()) < end;
        due += pace * 1000
      ) {
        const early = due - performance.now();
        if (early > 0) await sleep(early);
        waits.push(Math.max(0, -early) + (await millisecondsOf(press)));
      }
    }),
  );
  return { waits, keysASecond: waits.length / Math.max(seconds, (performance.now() - start) / 1000) };
}

const p99Milliseconds = async (typists: readonly Typist[], seconds: number): Promise<number> =>
  percentile((await waitsOfCrowd(typists, seconds)).waits, 0.99);

/** The demo's password, but cheap to check, or signing on thousands would take minutes. A lower N would be padded out. */
export function cheapPasswordHash(): string {
  const salt = randomBytes(16);
  const key = scryptSync(DEMO_USER.password, salt, 32, { N: 32768, r: 1, p: 1 });
  return `scrypt$32768$1$1$${salt.toString('base64')}$${key.toString('base64')}`;
}

async function twoServers(run: Run): Promise<Served[]> {
  const demo = await newDemo(run);
  await query(demo.url, `update users set "passwordHash" = '${cheapPasswordHash()}'`);
  return [await serveDemo(run, demo), await serveDemo(run, await anotherMachine(run, demo))];
}

/** `eachServer` terminals on one server for SQLite, and on each of two for PostgreSQL. */
export async function measureCrowd(
  run: Run,
  eachServer: number,
  signOn: (served: Served) => Promise<Typist>,
  options: string[] = [],
): Promise<Figure[]> {
  const servers =
    run.engine === 'postgres' ? await twoServers(run) : [await serveDemo(run, undefined, options)];
  const count = (servers.length * eachServer) / (run.quick ? 20 : 1);
  const seconds = run.quick ? 3 : 20;
  const peakMegabytes = (): number => Math.max(...servers.map((served) => served.peakMegabytes()));
  const idleMegabytes = peakMegabytes();
  let arrived = 0;
  const crowd = await gather(count, () => signOn(servers[arrived++ % servers.length]));
  const p99 = await p99Milliseconds(crowd, seconds);
  const echoPort = await startEcho(run);
  const echoes = await gather(count, async () =>
    replaying(openLine(run, echoPort), [Buffer.from('7d4040ffef', 'hex')]),
  );
  return [
    {
      label: `p99 of ${count} terminals on ${counted(servers.length, 'server')}`,
      value: p99,
      unit: 'ms',
      baseline: { label: 'echo', value: await p99Milliseconds(echoes, seconds) },
      target: { atMost: 25 },
    },
    {
      label: "a server's peak memory",
      value: peakMegabytes(),
      unit: 'MB',
      baseline: { label: 'idle', value: idleMegabytes },
      target: { atMost: 400 },
    },
  ];
}
