import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { insertRow } from '#db/rows';
import { SYSTEM } from '#domain/access/actor';
import { backUpNightly } from '#site/backups';
import { examineSite } from '#site/doctor';
import { encrypt } from '#site/encrypt';
import { createSite, openSite } from '#site/installation';
import { writePlainCopy } from '#site/kept-files';
import { faultsIn } from '#test/books';
import { placesWith } from '#test/byte-search';
import { copySite, databaseForSite, scratchFolder } from '#test/site';
import { KILLS, runVictim } from './victim.ts';

const SSN = '900000001';

async function plainSite() {
  const details = { training: true, name: 'Example College', timeZone: 'UTC' };
  const site = await createSite(scratchFolder(), { ...details, database: await databaseForSite() });
  const student = {
    studentId: '0000000001',
    lastName: 'Example',
    firstName: 'Ada',
    searchKey: 'E',
    ssn: SSN,
  };
  await site.change(SYSTEM, ({ db }) => insertRow(db, 'students', student));
  await site.folder('inbox').subfolder('done').write('students.csv', SSN);
  await backUpNightly(site).finally(() => site.close());
  return site.directory;
}

/** True also for a site that will not open until it is told of its key. */
async function doctorComplains(directory) {
  const site = await openSite(directory).catch((error) => void expect(error.message).toContain('--key-file'));
  if (!site) return true;
  const results = await examineSite(await site.read(SYSTEM)).finally(() => site.close());
  return results.some(({ subject, isFinding }) => isFinding && /Encryption|Stored files/.test(subject));
}

test(
  'a killed encrypt loses nothing, and running it again finishes it',
  { timeout: 600_000 * KILLS },
  async () => {
    const [original, safe] = [await plainSite(), scratchFolder()];
    const [keyFile, copy] = [join(safe, 'key'), join(safe, 'copy')];
    const words = ['encrypt', '--key-file', keyFile];
    const { moments, status } = await runVictim(await copySite(original), words);
    expect(status).toBe(0);

    const kills = Math.min(moments, KILLS);
    for (let kill = 1; kill <= kills; kill++) {
      const moment = Math.ceil((kill * moments) / (kills + 1));
      for (const path of [keyFile, copy]) rmSync(path, { force: true });
      const directory = await copySite(original);
      expect(await runVictim(directory, words, { moment })).toMatchObject({ killed: true });
      if (placesWith([SSN], directory).length > 0)
        expect(await doctorComplains(directory), `at moment ${moment}`).toBe(true);

      expect((await encrypt(directory, keyFile)).unreached, `at moment ${moment}`).toEqual([]);
      expect(placesWith([SSN], directory), `at moment ${moment}`).toEqual([]);
      expect(await doctorComplains(directory)).toBe(false);
      const site = await openSite(directory);
      try {
        const { db } = await site.read(SYSTEM);
        expect(await db.selectFrom('students').select('ssn').execute()).toEqual([{ ssn: SSN }]);
        expect(await faultsIn(site)).toEqual([]);
        await writePlainCopy(site, join(directory, 'inbox/done/students.csv'), copy);
        expect(readFileSync(copy, 'utf8')).toBe(SSN);
      } finally {
        await site.close();
      }
    }
  },
);
