import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { smallQuery } from '#db/statements';
import { buildDemo } from '#demo/build';
import { SYSTEM } from '#domain/access/actor';
import { finalizeRun, verifyRun } from '#domain/saas/runs/finalize';
import { resumeSending } from '#domain/control/files';
import { allExports } from '#intake/registry';
import { backUpTo } from '#site/backups';
import { openSite } from '#site/installation';
import { restore } from '#site/restore';
import { faultsIn } from '#test/books';
import { exported } from '#test/files';
import { advanceTo } from '#test/jobs';
import { lacksPostgres } from '#test/postgres';
import { run } from '#test/releases/sites';
import { rowsOf, tablesOf } from '#test/releases/tables';
import { APPROVER, SUBMITTER } from '#test/saas/payroll';
import { shuffleRows } from '#test/shuffle';
import { newSite, scratchDatabase, scratchFolder } from '#test/site';

async function opened(directory) {
  const site = await openSite(directory);
  onTestFinished(() => site.close());
  return site;
}

async function moved(site, url) {
  const [backup, directory] = [join(scratchFolder(), 'site.db'), scratchFolder()];
  await backUpTo(site, backup);
  await restore(directory, backup, url);
  return opened(directory);
}

async function exportsOf(site) {
  const files = {};
  for (const { name } of allExports) files[name] = await exported(site, name);
  return files;
}

/** Every row but those in which the backup and the restore are noted. */
async function booksOf({ store }, tables) {
  return (await rowsOf(store.reader, tables)).filter((row) => !/^(auditTrail|restores):/.test(row));
}

/** Pays the students and the teachers, prints checks, posts the ledger and runs two nights' jobs. Gives the files. */
async function payDay(site) {
  await site.change(SYSTEM, resumeSending);
  await site.change(SUBMITTER, verifyRun);
  await site.change(APPROVER, finalizeRun);
  await run(site.directory, 'checks print --type bonus --first-number 3000001 --user SUBMIT');
  await advanceTo(site, '2026-02-25 03:30');
  await run(site.directory, 'ledger --type monthly --user SUBMIT');
  const outbox = site.folder('outbox').path;
  return Object.fromEntries(
    readdirSync(outbox).map((name) => [name, readFileSync(join(outbox, name), 'latin1')]),
  );
}

describe.skipIf(lacksPostgres())('on SQLite and PostgreSQL (skipped without the latter)', () => {
  test('the demo moves there and back unchanged, and its next payroll is the same', async () => {
    const directory = scratchFolder();
    await buildDemo(directory);
    const first = await opened(directory);
    const tables = await tablesOf(first.store.reader);
    const [exports, books] = [await exportsOf(first), await booksOf(first, tables)];

    const there = await moved(first, await scratchDatabase());
    const back = await moved(there);
    expect([there.store.name, back.store.name]).toEqual([
      expect.stringMatching(/^postgresql:/),
      expect.stringMatching(/greenbar\.db$/),
    ]);
    for (const site of [there, back]) {
      expect(await exportsOf(site)).toEqual(exports);
      expect(await booksOf(site, tables)).toEqual(books);
    }

    const [files, exportsAfter] = [await payDay(back), await exportsOf(back)];
    expect(Object.keys(files).join()).toMatch(/ALTH1ACH.*Checks_.*astra-payroll-2025-13/);
    onTestFinished(shuffleRows());
    expect(await payDay(there)).toEqual(files);
    expect(await exportsOf(there)).toEqual(exportsAfter);
    expect(await faultsIn(there)).toEqual([]);
  });

  test('values, comparisons and orders mean the same', async () => {
    const names = ['b', 'B', 'a b', 'ab', 'É', 'a\0b', 'a\x01\x01', '100%'];
    const named = smallQuery((db, name) => db.selectFrom('holidays').select('day').where('name', '=', name));
    for (const database of [undefined, await scratchDatabase()]) {
      const { store } = await newSite({ database });
      const rows = names.map((name, index) => ({ day: `2026-01-0${index + 1}`, name }));
      await store.transact((db) => db.insertInto('holidays').values(rows).execute());
      const holidays = store.reader.selectFrom('holidays');
      const found = async (query) =>
        (await query.select('name').orderBy('name').execute()).map(({ name }) => name);

      expect(await found(holidays)).toEqual(['100%', 'B', 'a\0b', 'a\x01\x01', 'a b', 'ab', 'b', 'É']);
      expect(await found(holidays.where('name', 'like', 'b'))).toEqual(['B', 'b']);
      expect(await found(holidays.where('name', 'in', []))).toEqual([]);
      expect(await found(holidays.where('name', 'in', ['a\0b', 'é']))).toEqual(['a\0b']);
      expect(await named(store.reader, 'ab')).toEqual([{ day: '2026-01-04' }]);
      const nullFirst = holidays.orderBy(({ fn, val }) => fn('nullif', ['name', val('ab')]));
      expect((await found(nullFirst))[0]).toBe('ab');
      const figures = holidays.select(({ eb, fn, val }) => [
        fn.countAll().as('count'),
        fn.sum(val(2 ** 40)).as('sum'),
        eb(fn.countAll(), '>', 1).as('isMany'),
      ]);
      expect(await figures.execute()).toEqual([{ count: 8, sum: 2 ** 43, isMany: 1 }]);
    }
  });
});
