import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Migrator } from 'kysely';
import { expect, test } from 'vitest';
import { openSqliteStore } from '#db/sqlite/store';
import { SYSTEM } from '#domain/access/actor';
import { restore } from '#site/restore';
import { siteName } from '#domain/site/settings';
import { databaseFileIn, openSite } from '#site/installation';
import { greenbar } from '#test/command';
import { scratchFolder } from '#test/site';

const migrations = Object.entries(
  import.meta.glob('../../migrations/*.ts', { eager: true, import: 'default' }),
).map(([path, migration]) => [basename(path, '.ts'), migration]);
const BACKUP = 'before-upgrade-from-0002.db';

function using(file, work) {
  const connection = new Sqlite(file);
  try {
    return work(connection);
  } finally {
    connection.close();
  }
}

/** Every definition and every row. */
const contentsOf = (file) =>
  using(file, (connection) =>
    connection
      .prepare("select type, name, sql from sqlite_schema where tbl_name <> 'backupSeal' order by name")
      .all()
      .map((entry) => [
        entry.sql,
        entry.type === 'table' && connection.prepare(`select * from ${entry.name}`).all(),
      ]),
  );

/** An installation as a release with only the first two migrations left it. */
async function oldInstallation(moreSql = '') {
  const directory = scratchFolder();
  const file = databaseFileIn(directory);
  writeFileSync(file, '');
  const store = openSqliteStore(file, { isNew: true });
  const provider = { getMigrations: async () => Object.fromEntries(migrations.slice(0, 2)) };
  await new Migrator({ db: store.writer, provider }).migrateToLatest();
  await store.close();
  const rows =
    "insert into installation values (1, 0, null); insert into settings values ('site.name', 'Old College');";
  using(file, (connection) => connection.exec(rows + moreSql));
  return { directory, file, before: contentsOf(file) };
}

async function nameAt(directory) {
  const site = await openSite(directory);
  return (await site.read(SYSTEM).finally(() => site.close())).setting(siteName);
}

test('an upgrade first backs up the database as it was, even when two programs begin it at once', async () => {
  const { directory, file, before } = await oldInstallation();
  const both = await Promise.all([1, 2].map(() => greenbar(directory, ['setting', 'get', 'site.name'])));
  expect(both).toEqual(Array(2).fill({ status: 0, stdout: 'Old College\n', stderr: '' }));
  expect(
    using(file, (connection) => connection.prepare('select name from kysely_migration').all()),
  ).toHaveLength(migrations.length);
  expect(readdirSync(join(directory, 'backups'))).toEqual([BACKUP]);
  expect(contentsOf(join(directory, 'backups', BACKUP))).toEqual(before);

  const elsewhere = scratchFolder();
  await restore(elsewhere, join(directory, 'backups', BACKUP));
  expect(await nameAt(elsewhere)).toBe('Old College');
});

test('there is no upgrade while a program of the earlier release has the database open', async () => {
  const { directory, file, before } = await oldInstallation();
  const server = new Sqlite(file);
  server.pragma('schema_version');
  await expect(openSite(directory)).rejects.toThrow('is in use. Stop "greenbar serve"');
  server.close();
  expect(contentsOf(file)).toEqual(before);
  expect(await nameAt(directory)).toBe('Old College');
});

test('a migration that fails midway changes nothing, and neither do those before it', async () => {
  // The last statement of the eighth makes a table of this name.
  const { directory, file, before } = await oldInstallation('create table restores (inTheWay);');
  await expect(openSite(directory)).rejects.toThrow(
    'could not be upgraded and is unchanged: table restores already exists',
  );
  expect(contentsOf(file)).toEqual(before);
  using(file, (connection) => connection.exec('drop table restores'));
  expect(await nameAt(directory)).toBe('Old College');
});

test('there is no upgrade without its backup', async () => {
  const { directory, file, before } = await oldInstallation();
  writeFileSync(join(directory, 'backups'), 'in the way');
  await expect(openSite(directory)).rejects.toThrow('not upgraded until it is backed up');
  expect(contentsOf(file)).toEqual(before);
});
