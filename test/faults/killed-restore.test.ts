import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SYSTEM } from '#domain/access/actor';
import { listHolidays } from '#domain/control/holidays';
import { sendFile } from '#domain/site/outbox';
import { lastRestore } from '#domain/site/restores';
import { backUpTo } from '#site/backups';
import { databaseUrlIn } from '#site/installation';
import { restore } from '#site/restore';
import { faultsIn } from '#test/books';
import { imported } from '#test/files';
import { ON_POSTGRES } from '#test/postgres';
import { copySite, emptySite, scratchDatabase, scratchFolder } from '#test/site';
import { using } from './state.ts';
import { killRepeatedly, KILLS, runVictim } from './victim.ts';

/** After its backup, the site gains a holiday and sends a file. */
async function siteWithLaterWork(details) {
  const site = await emptySite('2026-02-02 12:00', details);
  const backup = join(scratchFolder(), 'backup.db');
  await imported(site, 'holidays', 'date,name\n2026-05-25,Earlier');
  await backUpTo(site, backup);
  await imported(site, 'holidays', 'date,name\n2026-07-03,Later');
  await site.change(SYSTEM, (change) => sendFile(change, { name: 'pay.csv', kind: 'test', content: 'paid' }));
  await site.close();
  return { directory: site.directory, backup, before: await copySite(site.directory) };
}

const OLD = { holidays: ['Earlier', 'Later'], lostFiles: undefined, reviewed: undefined, faults: [] };
const RESTORED = { holidays: ['Earlier'], lostFiles: ['pay.csv'], reviewed: false, faults: [] };

const summaryOf = (directory) =>
  using(directory, async (site) => {
    const context = await site.read(SYSTEM);
    const { lostFiles, reviewed } = (await lastRestore(context)) ?? {};
    const holidays = (await listHolidays(context)).map(({ name }) => name);
    return { holidays, lostFiles, reviewed, faults: await faultsIn(site) };
  });

async function killRestores(title, details, target) {
  // Only in its own folder can a site show what was lost since its backup.
  const { directory, backup, before } = await siteWithLaterWork(details);
  let url;
  async function start(when) {
    await copySite(before, directory);
    url = await target();
    return runVictim(directory, ['restore', backup, ...(url ? ['--database', url] : [])], when);
  }
  const { status, complaint, moments } = await start();
  expect(status, complaint).toBe(0);

  await killRepeatedly(title, { last: moments }, start, async (_result, replay) => {
    await summaryOf(directory).then(
      (found) => expect([OLD, RESTORED], replay).toContainEqual(found),
      (error) => expect(error.message, replay).toContain('run that restore again'),
    );
    await expect(restore(directory, backup, url), replay).resolves.toBeDefined();
    expect(await summaryOf(directory), replay).toEqual(RESTORED);
    if (url) expect(databaseUrlIn(directory), replay).toBe(url);

    const names = readdirSync(directory);
    const leftOver = (name) =>
      name.startsWith('.') || (name.endsWith('.db') && statSync(join(directory, name)).nlink > 1);
    expect(names.filter(leftOver), replay).toEqual([]);
    // The work that the restore undid is still to be had.
    const elsewhere = scratchFolder();
    await restore(elsewhere, join(directory, 'replaced-1.db'));
    expect((await summaryOf(elsewhere)).holidays, replay).toEqual(OLD.holidays);
  });
}

const options = { timeout: 600_000 * KILLS };

test(
  'a killed restore leaves one whole database or the other, and running it again finishes it',
  options,
  () => killRestores('restore', {}, () => undefined),
);

test.runIf(ON_POSTGRES)('so does a killed move from SQLite to PostgreSQL', options, () =>
  killRestores('the move to PostgreSQL', { database: undefined }, scratchDatabase),
);
