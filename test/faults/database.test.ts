import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { receiveFile } from '#intake/receive';
import { backUpTo } from '#site/backups';
import { databaseFileIn, openSite } from '#site/installation';
import { greenbar } from '#test/command';
import { fileWith } from '#test/files';
import { ON_POSTGRES } from '#test/postgres';
import { enroll, paid, saasSite } from '#test/saas/payroll';
import { pausedStep } from '#test/schedule';
import { emptySite, holdWriteLock, person, scratchFolder, sqliteTest } from '#test/site';
import { Trouble } from '#values/refusal';
import { Dice } from '../simulation/dice.ts';
import { KILLS, SEED } from './victim.ts';

const PAGE_BYTES = 4096;
const CLERK = person('PAT', []);

const save = (site, actor) => site.change(actor, async () => 'saved').catch(({ message }) => message);

/** For saves that have just been asked for. PostgreSQL is told their patience when they begin to wait. */
async function letAMinutePass() {
  if (!ON_POSTGRES) await new Promise(setImmediate);
  const later = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 61_000);
  onTestFinished(() => later.mockRestore());
}

test('saves that queue behind a locked database all give up after the one minute, and later ones work', async () => {
  const site = await emptySite();
  const release = await holdWriteLock(site);
  const saves = Promise.all([SYSTEM, CLERK, CLERK].map((actor) => save(site, actor)));
  await letAMinutePass();
  expect(await saves).toEqual(
    Array(3).fill('Another program has the database locked. Nothing was saved; try again'),
  );
  await release();
  expect(await save(site, CLERK)).toBe('saved');
});

test('beside an import that stores for over a minute, a person is told why and a job goes on waiting', async () => {
  const site = await emptySite();
  const importer = await openSite(site.directory);
  onTestFinished(() => importer.close());
  const pause = pausedStep();
  const slowReader = { kind: 'slow', take: (file) => file.store(() => pause.step().then(() => 'stored')) };
  const importing = receiveFile(importer, SYSTEM, slowReader, fileWith('a row'));
  await pause.begun;
  const [job, clerk] = [save(site, SYSTEM), save(site, CLERK)];
  await letAMinutePass();
  expect(await clerk).toBe('A large file is being imported. Nothing was saved; try again in a minute');
  pause.finish();
  expect([await job, await importing]).toEqual(['saved', 'stored']);
});

test('a fault after the commit never says that nothing was saved', async () => {
  const site = await emptySite();
  const full = () => Promise.reject(new Trouble('The disk is full. Nothing was saved; try again'));
  await expect(site.change(SYSTEM, async (change) => change.afterCommit(full))).rejects.toThrow(
    /^Saved, but its files wait. The disk is full$/,
  );
});

const DAMAGE = {
  emptied: () => Buffer.of(),
  'cut short': (file, dice) => file.subarray(0, dice.between(1, file.length - PAGE_BYTES)),
  'overwritten in one page': (file, dice) => {
    const at = dice.below(file.length / PAGE_BYTES) * PAGE_BYTES;
    return Buffer.from(file).fill(dice.below(256), at, at + PAGE_BYTES);
  },
};

sqliteTest.for(Object.keys(DAMAGE))(
  'a database that is %s does not verify, is left as it is, and gives way to a backup',
  { timeout: 600_000 * KILLS },
  async (how) => {
    const site = await saasSite();
    await enroll(site, '9000001');
    await paid(site, 'regular', 1);
    const backup = join(scratchFolder(), 'backup.db');
    await backUpTo(site, backup);
    await site.close();
    const [sound, dice] = [readFileSync(databaseFileIn(site.directory)), new Dice(`${SEED} ${how}`)];
    for (let round = 0; round < (how === 'emptied' ? 1 : KILLS); round++) {
      const damaged = DAMAGE[how](sound, dice);
      writeFileSync(databaseFileIn(site.directory), damaged);
      expect(await greenbar(site.directory, ['verify'])).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^greenbar: The database .*\n?.*restore a backup\n$/),
      });
      expect(readFileSync(databaseFileIn(site.directory)).equals(damaged)).toBe(true);
    }
    expect(await greenbar(site.directory, ['restore', backup])).toMatchObject({ status: 0 });
    expect((await greenbar(site.directory, ['export', 'pay'])).stdout).toContain(',9000001,');
  },
);
