import { chmodSync, existsSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { flag } from '#db/columns';
import { appliedMigrations, keyIdOf, migrate } from '#db/migrate';
import type { PostgresStore } from '#db/postgres/store';
import { storeWithKey } from '#db/secrets/plugin';
import { requireUnused } from '#db/sqlite/replace';
import { openSqliteStore } from '#db/sqlite/store';
import type { Store, Upkeep } from '#db/store';
import type { FolderName, Site } from '#domain/site/context';
import { siteName, siteTimeZone } from '#domain/site/settings';
import { Folder } from '#machine/folder';
import { flush, makeWholeFile, writeWholeFile } from '#machine/whole-file';
import { messageOf, refuse } from '#values/refusal';
import { KEY_PATH_NAME, keyFileOf, keyFor, rememberKeyFile, requireKeptApart } from './key-file.ts';
import { siteOn } from './site.ts';
import { openForUpgrade, upgrade } from './upgrade.ts';

const DATABASE_NAME = 'greenbar.db';
/** Holds the URL of a PostgreSQL database, in a folder that has no database of its own. */
export const URL_NAME = 'database.url';
export const FOLDERS: readonly FolderName[] = ['inbox', 'outbox', 'spool', 'backups'];

export const databaseFileIn = (directory: string): string => resolve(directory, DATABASE_NAME);

export function siteExists(directory: string): boolean {
  return existsSync(databaseFileIn(directory)) || existsSync(join(directory, URL_NAME));
}

export function databaseUrlIn(directory: string): string | undefined {
  const file = join(directory, URL_NAME);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}

export const rememberDatabase = (directory: string, store: Store): Promise<void> =>
  writeWholeFile(join(directory, URL_NAME), `${store.name}\n`);

/** A site on SQLite never loads the other engine's driver. */
async function openPostgres(url: string): Promise<PostgresStore> {
  return (await import('#db/postgres/store')).openPostgresStore(url);
}

export async function withPostgres<T>(url: string, work: (store: PostgresStore) => Promise<T>): Promise<T> {
  const store = await openPostgres(url);
  return work(store).finally(() => store.close());
}

export async function holdsInstallation({ reader }: Store): Promise<boolean> {
  if ((await appliedMigrations(reader)).length === 0) return false;
  return (await reader.selectFrom('installation').select('id').execute()).length > 0;
}

/** The backup takes its name only once it is whole and on the disk. `folder` is made again if it is gone. */
export async function writeBackup(store: Upkeep, path: string, folder?: Folder): Promise<void> {
  try {
    folder?.make();
    await makeWholeFile(path, async (draft) => {
      await store.writeBackup(draft);
      await flush(draft);
    });
  } catch (error) {
    refuse(`The backup ${path} cannot be written: ${messageOf(error)}`);
  }
}

async function backUpBeforeUpgrade(site: Site, lastMigration: string): Promise<void> {
  const backups = site.folder('backups');
  const path = backups.pathOf(`before-upgrade-from-${lastMigration.slice(0, 4)}.db`);
  await writeBackup(site.store, path, backups).catch((error: unknown) =>
    refuse(`The database is not upgraded until it is backed up. ${messageOf(error)}`),
  );
}

/** The store with the key that its database names, if that is encrypted. */
export async function unlocked(store: Store, keyFile: string | undefined): Promise<Store> {
  return storeWithKey(store, keyFor('The database', await keyIdOf(store.reader), keyFile));
}

/** A folder that names two databases is refused, since nothing shows which of them holds the latest work. */
export function refuseTwoDatabases(directory: string): never {
  refuse(
    `${directory} has both ${DATABASE_NAME} and ${URL_NAME}. If a move to PostgreSQL was cut short, ` +
      'run that restore again. Otherwise move away the one that is not in use',
  );
}

function openStore(directory: string, url: string | undefined, servesTerminals?: boolean): Promise<Store> {
  const [file, purpose] = [databaseFileIn(directory), 'run this again to upgrade it'];
  if (url && existsSync(file)) refuseTwoDatabases(directory);
  return openForUpgrade({
    open: async () => (url ? openPostgres(url) : openSqliteStore(file, { servesTerminals })),
    requireUnused: async () =>
      url ? withPostgres(url, (store) => store.takeOver(purpose)) : requireUnused(file, purpose),
  });
}

export interface Opening {
  /** See `Site`. On SQLite, statements then run on threads of their own. */
  readonly servesTerminals?: boolean;
  readonly isScratchCopy?: boolean;
  /** In place of the one that the data folder names. */
  readonly keyFile?: string;
}

/** A database of an earlier release is backed up, unless it is a scratch copy, and then upgraded. */
export async function openSite(directory: string, opening: Opening = {}): Promise<Site> {
  const { isScratchCopy, keyFile, servesTerminals } = opening;
  if (!siteExists(directory)) {
    refuse(`There is no installation in ${directory}. Make one with "greenbar init", or try "greenbar demo"`);
  }
  const url = databaseUrlIn(directory);
  const store = await openStore(directory, url, servesTerminals);
  try {
    if (url && !(await holdsInstallation(store))) refuse(`There is no installation in ${store.name}`);
    const ownKeyFile = keyFile ? undefined : keyFileOf(directory);
    if (ownKeyFile && !(await keyIdOf(store.reader)))
      refuse(
        `The database is not encrypted, though ${KEY_PATH_NAME} says that it was. Find out who replaced it, then run "greenbar encrypt"`,
      );
    const site = siteOn(resolve(directory), await unlocked(store, keyFile ?? ownKeyFile), servesTerminals);
    await (isScratchCopy ? migrate(store) : upgrade(store, (last) => backUpBeforeUpgrade(site, last)));
    return site;
  } catch (error) {
    await store.close();
    throw error;
  }
}

export function makeFolders(directory: string): void {
  for (const folder of FOLDERS) new Folder(join(directory, folder)).make();
  chmodSync(directory, 0o700);
}

export interface NewSite {
  readonly training: boolean;
  readonly name: string;
  readonly timeZone: string;
  /** The URL of a PostgreSQL database. Without one, the database is a SQLite file in the folder. */
  readonly database?: string;
}

type FirstRows = (store: Store) => Promise<void>;

/** The database takes its name only when it is whole, so that an interrupted start leaves no half installation. */
async function createOnSqlite(directory: string, begin: FirstRows): Promise<void> {
  const draft = join(directory, `${DATABASE_NAME}.${process.pid}.new`);
  writeFileSync(draft, '', { mode: 0o600 });
  try {
    const store = openSqliteStore(draft, { isNew: true });
    await begin(store);
    await store.close();
    linkSync(draft, join(directory, DATABASE_NAME));
  } finally {
    rmSync(draft);
  }
}

function createOnPostgres(directory: string, url: string, begin: FirstRows): Promise<void> {
  return withPostgres(url, async (store) => {
    if (await holdsInstallation(store))
      refuse(`There is already an installation in ${store.name}. Join it with "greenbar attach"`);
    await begin(store);
    await rememberDatabase(directory, store);
  });
}

export async function createSite(directory: string, newSite: NewSite): Promise<Site> {
  const { training, name, timeZone, database } = newSite;
  if (siteExists(directory)) refuse(`There is already an installation in ${directory}`);
  const settings = [
    { name: siteName.name, value: siteName.type.parse(name) },
    { name: siteTimeZone.name, value: siteTimeZone.type.parse(timeZone) },
  ];
  const begin: FirstRows = async (store) => {
    await migrate(store);
    await store.transact(async (db) => {
      await db
        .insertInto('installation')
        .values({ id: 1, training: flag(training) })
        .execute();
      await db.insertInto('settings').values(settings).execute();
    });
  };
  makeFolders(directory);
  await (database ? createOnPostgres(directory, database, begin) : createOnSqlite(directory, begin));
  return openSite(directory);
}

/** Joins this machine's data folder to an installation on PostgreSQL. */
export async function attachSite(directory: string, url: string, keyFile?: string): Promise<Site> {
  if (siteExists(directory)) refuse(`There is already an installation in ${directory}`);
  await withPostgres(url, async (store) => {
    if (!(await holdsInstallation(store)))
      refuse(`There is no installation in ${store.name}. Make one with "greenbar init --database"`);
    const key = keyFor('The database', await keyIdOf(store.reader), keyFile);
    makeFolders(directory);
    if (key && keyFile) {
      requireKeptApart(keyFile, directory);
      await rememberKeyFile(directory, keyFile);
    }
    await rememberDatabase(directory, store);
  });
  return openSite(directory);
}
