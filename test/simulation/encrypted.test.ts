import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildDemo } from '#demo/build';
import { SYSTEM } from '#domain/access/actor';
import { followChain } from '#domain/audit/chain';
import { auditEntries } from '#domain/audit/trail';
import { fileEntries } from '#domain/control/files';
import { isEncrypted } from '#domain/site/encryption';
import { backUpTo, verifyBackup } from '#site/backups';
import { encrypt } from '#site/encrypt';
import { createSite, openSite } from '#site/installation';
import { writePlainCopy } from '#site/kept-files';
import { addKey } from '#site/key-file';
import { restore } from '#site/restore';
import { faultsIn, tamper, tamperWithFile } from '#test/books';
import { placesWith } from '#test/byte-search';
import { ON_POSTGRES } from '#test/postgres';
import { databaseForSite, scratchFolder } from '#test/site';
import { Desk } from './desk.ts';
import { Dice } from './dice.ts';
import { simulate } from './simulate.ts';
import { SCREENS, Wanderer } from './wanderer.ts';

// A day's work on PostgreSQL is too slow for every run.
const { GREENBAR_SEED: SEED = '3270', GREENBAR_DAYS: DAYS = ON_POSTGRES ? 0 : 1 } = process.env;
const ALL = { offset: 0, limit: 1000 };

async function onSite(directory, work) {
  const site = await openSite(directory);
  return work(site, await site.read(SYSTEM)).finally(() => site.close());
}

/** Every SSN and account number on file. One of a few digits would be found in any file by chance. */
async function numbersOf({ db }) {
  const numbers = [];
  for (const [column, tables] of [
    ['ssn', ['employees', 'students', 'corpsStudents', 'isirs']],
    ['accountNumber', ['centers', 'depositAccounts', 'accountRequests', 'achEntries']],
  ])
    for (const table of tables)
      numbers.push(...(await db.selectFrom(table).select(`${column} as value`).execute()));
  numbers.push(
    ...(await db.selectFrom('settings').select('value').where('name', 'like', '%account%').execute()),
  );
  return numbers.map(({ value }) => value).filter((value) => value?.length >= 8);
}

test(
  'an encrypted demo works, and leaves no SSN or account number on the disk',
  { timeout: 600_000 * (Number(DAYS) + 1) },
  async () => {
    const [directory, safe] = [scratchFolder(), scratchFolder()];
    const [keyFile, backup] = [join(safe, 'key'), join(safe, 'backup.db')];
    await buildDemo(directory, await databaseForSite());
    const kept = join(directory, 'inbox/done/IDAP26OP.001');
    const isirs = readFileSync(kept);
    writeFileSync(join(directory, 'notes.txt'), 'mine');
    const before = await onSite(directory, async (site, context) => {
      await expect(encrypt(directory, keyFile)).rejects.toThrow('in use');
      return {
        numbers: await numbersOf(context),
        chain: await followChain(context.db),
        files: await fileEntries(context, [], ALL),
      };
    });
    expect(existsSync(keyFile)).toBe(false);
    expect(placesWith(before.numbers, directory).length).toBeGreaterThan(3);
    await expect(encrypt(directory, join(directory, 'key'))).rejects.toThrow('inside the data folder');

    const { unreached } = await encrypt(directory, keyFile);
    expect(unreached.map((line) => line.split(':')[0])).toEqual(['notes.txt', 'inbox/', 'outbox/']);
    expect(statSync(keyFile).mode & 0o777).toBe(0o600);
    expect(placesWith(before.numbers, directory)).toEqual([]);

    await onSite(directory, async (site, context) => {
      expect(await isEncrypted(context)).toBe(true);
      expect((await numbersOf(context)).sort()).toEqual(before.numbers.sort());
      expect(await fileEntries(context, [], ALL)).toEqual(before.files);
      const oldHead = context.db.selectFrom('auditTrail').select('id').where('hash', '=', before.chain.head);
      expect(await oldHead.execute()).toEqual([{ id: before.chain.entries }]);
      const found = await auditEntries(context, { record: 'KEY ' }, { offset: 0, limit: 1 });
      expect(found).toMatchObject([{ action: 'encrypt' }]);

      const tally = await simulate(site, { seed: SEED, days: Number(DAYS), calmDays: 2, visits: 6 });
      // A query that cannot work on sealed values fails only on an encrypted site.
      const desk = new Desk(site, 'DEMO', tally);
      await new Wanderer(desk, new Dice(SEED))
        .tour(Number(DAYS) > 0 ? SCREENS : [], 1)
        .finally(() => desk.close());
      expect(tally.faults.size, tally.story).toBe(0);
      await backUpTo(site, backup);
      expect(placesWith(await numbersOf(context), directory, backup)).toEqual([]);
      await writePlainCopy(site, kept, join(safe, 'isirs'));
      expect(readFileSync(join(safe, 'isirs')).equals(isirs)).toBe(true);
    });
  },
);

test('keys are rotated and restored with, and a missing or wrong one harms nothing', async () => {
  const [directory, safe, elsewhere] = [scratchFolder(), scratchFolder(), scratchFolder()];
  const [keyFile, wrong, plain, backup] = ['key', 'wrong', 'plain.db', 'backup.db'].map((name) =>
    join(safe, name),
  );
  const made = await createSite(directory, {
    training: true,
    name: 'Example College',
    timeZone: 'UTC',
    database: await databaseForSite(),
  });
  await backUpTo(made, plain).finally(() => made.close());
  const kept = made.folder('inbox').subfolder('done');
  await kept.write('students.csv', '900000001');
  const first = await encrypt(directory, keyFile);
  await onSite(directory, (site) => backUpTo(site, backup));

  await addKey(wrong);
  await expect(encrypt(directory, wrong)).rejects.toThrow(`key ${first.keyId}, which is not in ${wrong}`);
  await expect(encrypt(directory, join(safe, 'none'))).rejects.toThrow('There is no key file');
  await expect(restore(elsewhere, backup)).rejects.toThrow(/^\S+ is encrypted. Name its key/);
  await expect(restore(directory, backup, undefined, wrong)).rejects.toThrow(`which is not in ${wrong}`);
  expect(readdirSync(elsewhere)).toEqual([]);

  // As after a kill between the commit and the note of where the key is.
  rmSync(join(directory, 'key.path'));
  await expect(openSite(directory)).rejects.toThrow('The database is encrypted');
  expect(await encrypt(directory, keyFile)).toMatchObject({ keyId: first.keyId, isNewKey: false });

  const second = await encrypt(directory, keyFile, { rotate: true });
  expect(second.keyId).not.toBe(first.keyId);
  expect((await restore(elsewhere, backup, undefined, keyFile)).isUnproven).toBe(false);
  expect((await restore(directory, backup)).sent).toEqual([]);
  expect(await verifyBackup(plain, directory)).toContainEqual(expect.stringMatching(/^Encryption: none/));
  expect((await restore(elsewhere, plain)).isUnproven).toBe(true);
  await onSite(elsewhere, async (_site, context) => expect(await isEncrypted(context)).toBe(true));

  copyFileSync(backup, plain);
  tamperWithFile(plain, "delete from backupSeal where name = 'quals'");
  await expect(verifyBackup(plain, directory)).rejects.toThrow('altered after it was written, in quals');

  writeFileSync(keyFile, readFileSync(keyFile, 'utf8').replace(/.*\n/, ''));
  await onSite(directory, async (site) => {
    await writePlainCopy(site, kept.pathOf('students.csv'), join(safe, 'students.csv'));
    expect(readFileSync(join(safe, 'students.csv'), 'utf8')).toBe('900000001');
    expect(await faultsIn(site)).toEqual([]);
    tamper(site, "update settings set value = 'Another College' where name = 'site.name'");
    expect(await faultsIn(site)).toEqual([
      'Encryption: settings.value has 1 value that the key did not seal',
    ]);
  });
});
