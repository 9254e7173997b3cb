import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { listHolidays } from '#domain/control/holidays';
import { openSite } from '#site/installation';
import { faultsIn } from '#test/books';
import { lacksClient } from '#test/command';
import { serve } from '#test/serve';
import { Dice } from '../simulation/dice.ts';
import { clerkAt, CLERKS, QUIET_SERVER, siteWithClerks } from './clerk.ts';
import { KILLS, SEED } from './victim.ts';

const ROUNDS = 2 * KILLS;

/** Clerks save as fast as they can until the server dies. Gives each one's confirmed saves, and the one in doubt. */
async function saveUntilKilled(directory, dice, round) {
  const server = await serve(directory, QUIET_SERVER);
  const clerks = await Promise.all(CLERKS.map((userId) => clerkAt(server, userId)));
  const [enough, delay] = [dice.between(1, 15), dice.below(30)];
  let [killing, dead] = [undefined, false];

  async function kill() {
    await sleep(delay);
    dead = true;
    await server.stop('SIGKILL');
  }

  async function work(userId, index) {
    const confirmed = [];
    for (;;) {
      const name = `${userId} ${round}.${confirmed.length}`;
      const message = await clerks[index].rename(name).catch(String);
      if (message !== '2 holidays saved' || dead) {
        expect(dead, message).toBe(true);
        clerks[index].leave();
        return { userId, confirmed, inDoubt: name };
      }
      if (confirmed.push(name) >= enough) killing ??= kill();
    }
  }
  const outcomes = await Promise.all(CLERKS.map(work));
  await killing;
  return outcomes;
}

test.skipIf(lacksClient('s3270'))(
  'kill -9 of the server while terminals save keeps every confirmed save, and half of none',
  { timeout: 300_000 * ROUNDS },
  async () => {
    const first = await siteWithClerks();
    // With nobody else connected, the log that the server leaves must be recovered.
    await first.close();
    const dice = new Dice(SEED);
    let saves = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const outcomes = await saveUntilKilled(first.directory, dice, round);
      const site = await openSite(first.directory);
      const context = await site.read(SYSTEM);
      const names = (await listHolidays(context)).map(({ name }) => name);
      const trail = await context.db.selectFrom('auditTrail').select('detail').execute();
      for (const { userId, confirmed, inDoubt } of outcomes) {
        const [one, other] = names.filter((name) => name.startsWith(userId));
        expect(one).toBe(other);
        if (confirmed.length > 0) expect([confirmed.at(-1), inDoubt]).toContain(one);
        expect(trail.map(({ detail }) => detail)).toEqual(expect.arrayContaining(confirmed));
        saves += confirmed.length;
      }
      expect(await faultsIn(site)).toEqual([]);
      await site.close();
    }
    if (KILLS > 1) process.stdout.write(`${ROUNDS} kills of the server, after ${saves} confirmed saves\n`);
  },
);
