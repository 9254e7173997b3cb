import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { backUpTo } from '#domain/control/backups/back-up';
import { greenbar } from '#test/command';
import { enroll, paid, saasSite } from '#test/saas';
import { emptySite, scratchFolder } from '#test/site';
import { Trouble } from '#values/refusal';
import { Dice } from '../simulation/dice.ts';
import { KILLS, SEED } from './victim.ts';

const PAGE_BYTES = 4096;

test('saves that queue behind a locked database all give up after the one minute, and later ones work', async () => {
  const site = await emptySite();
  const other = new Sqlite(site.databaseFile).exec('begin immediate');
  onTestFinished(() => other.close());
  const save = () => site.change(SYSTEM, async () => 'saved').catch(({ message }) => message);
  const saves = [save(), save(), save()];
  await new Promise(setImmediate);
  const later = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 61_000);
  onTestFinished(() => later.mockRestore());
  expect(await Promise.all(saves)).toEqual(
    Array(3).fill(expect.stringContaining('Nothing was saved; try again')),
  );
  other.exec('rollback');
  expect(await save()).toBe('saved');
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

test.for(Object.keys(DAMAGE))(
  'a database that is %s does not verify, is left as it is, and gives way to a backup',
  { timeout: 120_000 * KILLS },
  async (how) => {
    const site = await saasSite();
    await enroll(site, '9000001');
    await paid(site, 'regular', 1);
    const backup = join(scratchFolder(), 'backup.db');
    await backUpTo(site, backup);
    await site.close();
    const [sound, dice] = [readFileSync(site.databaseFile), new Dice(`${SEED} ${how}`)];
    for (let round = 0; round < (how === 'emptied' ? 1 : KILLS); round++) {
      const damaged = DAMAGE[how](sound, dice);
      writeFileSync(site.databaseFile, damaged);
      expect(await greenbar(site.directory, ['verify'])).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^greenbar: The database .*\n?.*restore a backup\n$/),
      });
      expect(readFileSync(site.databaseFile).equals(damaged)).toBe(true);
    }
    expect(await greenbar(site.directory, ['restore', backup])).toMatchObject({ status: 0 });
    expect((await greenbar(site.directory, ['export', 'pay'])).stdout).toContain(',9000001,');
  },
);
