import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { launcherPath } from '#machine/commands';
import { Dice } from '../simulation/dice.ts';

const KILL_SWITCH = new URL('kill-switch.js', import.meta.url).href;
const LONGEST_DELAY_MILLISECONDS = 15;

export const SEED = process.env.GREENBAR_SEED ?? '3270';
/** For each piece of work. */
export const KILLS = Number(process.env.GREENBAR_KILLS ?? 1);

/**
 * Runs a command, and kills it at `moment` (see kill-switch.js), or `delay` milliseconds after it. The first replays
 * exactly; the second lands anywhere, also inside SQLite. Gives the number of moments that it lived through.
 * With `after`, it dies before it can commit a statement that matches. A server is given its work by `client`, and is killed once that has ended, if not before.
 */
export async function runVictim(directory, words, { moment = 0, delay = null, after } = {}, client) {
  const child = spawn(
    process.execPath,
    ['--import', KILL_SWITCH, launcherPath(), '--data', directory, ...words],
    {
      env: { ...process.env, KILL_AT: delay === null ? moment : 0, KILL_AFTER: after?.source },
      stdio: ['ignore', client ? 'pipe' : 'ignore', 'pipe', 'pipe'],
    },
  );
  let [moments, timer] = [0, undefined];
  child.stdio[3].on('data', (bytes) => {
    moments += bytes.length;
    if (delay !== null && moments >= moment) timer ??= setTimeout(() => child.kill('SIGKILL'), delay);
  });
  const closed = once(child, 'close');
  const [complaint, , answer] = await Promise.all([
    text(child.stderr),
    closed,
    client &&
      Promise.race([once(child.stdout, 'data'), closed])
        .then(([printed]) => client(String(printed)))
        .finally(() => child.kill('SIGKILL')),
  ]);
  clearTimeout(timer);
  return { killed: child.signalCode === 'SIGKILL', status: child.exitCode, complaint, moments, answer };
}

/**
 * Kills one piece of work KILLS times, at moments from `first` to `last`. `start(when)` gives `runVictim`'s result on a
 * fresh copy, and `check` then gets that result and the words that say how to replay it.
 */
export async function killRepeatedly(title, { first = 1, last }, start, check) {
  const dice = new Dice(`${SEED} ${title}`);
  // Each exact moment comes once. When they are used up, the rest of the kills are delayed ones.
  const untried = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  for (let done = 0; done < KILLS;) {
    const [exact] = dice.chance(75) ? untried.splice(dice.below(untried.length || 1), 1) : [];
    const when = exact
      ? { moment: exact }
      : { moment: dice.between(first, last), delay: dice.below(LONGEST_DELAY_MILLISECONDS) };
    const result = await start(when);
    if (!result.killed) {
      expect(result.status, result.complaint).toBe(0);
      continue;
    }
    done += 1;
    await check(result, `GREENBAR_SEED=${SEED}, killed at ${JSON.stringify(when)} of ${last}`);
  }
  if (KILLS > 1) process.stdout.write(`${KILLS} kills of ${title}, which has ${last - first + 1} moments\n`);
}
