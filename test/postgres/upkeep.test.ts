import { readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { appliedMigrations } from '#db/migrate';
import { SYSTEM } from '#domain/access/actor';
import { resumeSending } from '#domain/control/files';
import { eraseSsn } from '#domain/saas/corrections/ssn-erasure';
import { sendFile, whyUnsent } from '#domain/site/outbox';
import { backUpTo } from '#site/backups';
import { databaseUrlIn, openSite, withPostgres } from '#site/installation';
import { restore } from '#site/restore';
import { faultsIn, tamper } from '#test/books';
import { greenbar } from '#test/command';
import { eventually } from '#test/eventually';
import { lacksPostgres, query } from '#test/postgres';
import { RELEASES } from '#test/releases/record';
import { reading } from '#test/releases/sites';
import { lostData } from '#test/releases/tables';
import { enroll, saasSite } from '#test/saas/payroll';
import { emptySite, moveClock, moveToPostgres, scratchDatabase, scratchFolder } from '#test/site';

const siteOnServer = async () => emptySite(undefined, { database: await scratchDatabase() });

async function opened(directory) {
  const site = await openSite(directory);
  onTestFinished(() => site.close());
  return site;
}

describe.skipIf(lacksPostgres())('on PostgreSQL (skipped without it)', () => {
  test('verify names an altered entry, a row that refers to nothing, and a guard that is set aside', async () => {
    const site = await siteOnServer();
    expect(await faultsIn(site)).toEqual([]);
    tamper(site, "update auditTrail set userId = 'OTHER' where id = 1");
    tamper(site, "insert into jobLog (runId, position, line) values (7, 0, 'stray')");
    await query(site.store.name, 'alter table checks disable trigger "checksNeverShrink"');
    expect(await faultsIn(site)).toEqual([
      expect.stringMatching(/: A trigger of checks is switched off$/),
      expect.stringMatching(/: jobLog has 1 row whose jobRuns row is missing$/),
      expect.stringMatching(/^Audit trail: Entry 1 was altered/),
    ]);
  });

  test('a check whose query fails keeps verify from no other', async () => {
    const site = await siteOnServer();
    await query(site.store.name, 'alter table "auditTrail" rename hash to other');
    expect(await faultsIn(site)).toEqual([expect.stringMatching(/^Audit trail: /)]);
  });

  test('an erased SSN leaves the pages and the statistics, once an earlier reader has ended', async () => {
    const SSN = '077005781';
    const before = await saasSite();
    await enroll(before, '9000001', { ssn: SSN });
    await enroll(before, '9000002');
    const [backup, directory, url] = [
      join(scratchFolder(), 'site.db'),
      scratchFolder(),
      await scratchDatabase(),
    ];
    await backUpTo(before, backup);
    await restore(directory, backup, url);
    const site = await opened(directory);
    const holders = async () =>
      (
        await query(
          url,
          `checkpoint;
          select relname as name from pg_class where relnamespace = 'public'::regnamespace and relkind in ('r', 'i')
            and position('${SSN}' in pg_read_binary_file(pg_relation_filepath(oid))) > 0
          union select 'statistics' from pg_stats where histogram_bounds::text like '%${SSN}%'`,
        )
      ).map(({ name }) => name);
    expect(await holders()).toEqual(expect.arrayContaining(['corpsStudents', 'statistics']));

    let erasing;
    await site.snapshot(SYSTEM, async () => {
      erasing = site.change(SYSTEM, (change) => eraseSsn(change, '9000001', SSN));
      const left = `select from "corpsStudents" where ssn = '${SSN}'`;
      await eventually(async () => expect(await query(url, left)).toEqual([]), 50);
      // Others can save meanwhile.
      await site.change(SYSTEM, async (change) => change.audit('add', 'meanwhile'));
    });
    await erasing;
    expect(await holders()).toEqual([]);
  });

  test('an upgrade is backed up first, loses nothing, and changes nothing if it fails', async () => {
    const release = RELEASES.find(({ name }) => name === '1.0');
    const directory = release.unpack('site.zip');
    await moveToPostgres(directory);
    const url = databaseUrlIn(directory);
    const lastMigration = () =>
      withPostgres(url, async ({ reader }) => (await appliedMigrations(reader)).at(-1));

    await withPostgres(url, () => expect(openSite(directory)).rejects.toThrow('is in use'));
    // The second migration after 1.0 makes a table of this name.
    await query(url, 'create table "heldChecks" ()');
    await expect(openSite(directory)).rejects.toThrow('could not be upgraded and is unchanged');
    expect(await lastMigration()).toBe('0015-bank-files');
    await query(url, 'drop table "heldChecks"');

    const data = await release.data('site.zip');
    expect(await reading(directory, ({ db }) => lostData(db, data))).toEqual([]);
    expect(await lastMigration()).not.toBe('0015-bank-files');
    const elsewhere = scratchFolder();
    await restore(elsewhere, join(directory, 'backups', 'before-upgrade-from-0015.db'));
    const pay = {
      tables: { payments: data.tables.payments },
      rows: data.rows.filter((row) => /^payments:/.test(row)),
    };
    expect(await reading(elsewhere, ({ db }) => lostData(db, pay))).toEqual([]);
  });

  test('a move that was cut short is finished, but never over work that has been done since', async () => {
    const site = await emptySite(undefined, { database: undefined });
    const { directory } = site;
    const [backup, url] = [join(scratchFolder(), 'site.db'), await scratchDatabase()];
    await backUpTo(site, backup);
    await site.close();
    await restore(directory, backup, url);
    const putFileBack = () => renameSync(join(directory, 'replaced-1.db'), join(directory, 'greenbar.db'));
    putFileBack();
    await expect(openSite(directory)).rejects.toThrow('has both greenbar.db and database.url');
    await restore(directory, backup, url);

    const moved = await opened(directory);
    await moveClock(moved, '2006-01-04 09:00');
    await moved.close();
    await expect(restore(scratchFolder(), backup, url)).rejects.toThrow('There is already an installation');
    putFileBack();
    await expect(restore(directory, backup, url)).rejects.toThrow('has both');
  });

  test('after a restore, files are held, and one that left before it stays held', async () => {
    const send = (site, name) =>
      site.change(SYSTEM, (change) => sendFile(change, { name, kind: 'eft', content: name }));
    const before = await siteOnServer();
    const backup = join(scratchFolder(), 'site.db');
    await backUpTo(before, backup);
    await send(before, 'pay-1.ach');
    const outbox = before.folder('outbox').path;
    rmSync(join(outbox, 'pay-1.ach'));
    expect((await greenbar(before.directory, ['restore', backup])).stderr).toContain('in use');
    await before.close();
    expect((await greenbar(before.directory, ['restore', backup])).stdout).toMatch(
      /replaced-1.db\n.*pay-1.ach\n/s,
    );

    const site = await opened(before.directory);
    await send(site, 'renamed.ach');
    await site.change(SYSTEM, resumeSending);
    for (const name of ['pay-1.ach', 'new.ach']) await send(site, name);
    expect(readdirSync(outbox)).toEqual(['new.ach']);
    expect(await whyUnsent(await site.read(SYSTEM), 'pay-1.ach')).toContain('left before the restore');
  });
});
