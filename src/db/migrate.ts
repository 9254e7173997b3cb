import { basename } from 'node:path';
import { type Migration, Migrator, sql } from 'kysely';
import { messageOf, refuse } from '#values/refusal';
import { isPostgres } from './engine.ts';
import type { Db, Store } from './store.ts';

const files = import.meta.glob<Migration>('../../migrations/*.ts', { eager: true, import: 'default' });
const migrations = Object.fromEntries(Object.entries(files).map(([path, up]) => [basename(path, '.ts'), up]));

export async function appliedMigrations(reader: Db): Promise<string[]> {
  const db = reader.withTables<{ kysely_migration: { name: string } }>();
  const begun = isPostgres(db)
    ? sql`select where to_regclass('kysely_migration') is not null`
    : sql`select 1 from sqlite_schema where name = 'kysely_migration'`;
  if ((await begun.execute(db)).rows.length === 0) return [];
  const rows = await db.selectFrom('kysely_migration').select('name').orderBy('name').execute();
  return rows.map((row) => row.name);
}

/** Whether an earlier release wrote it. */
export async function isBehind(db: Db): Promise<boolean> {
  const applied = await appliedMigrations(db);
  return applied.length < Object.keys(migrations).length && applied.every((name) => name in migrations);
}

/** Names the key that a database of any release is encrypted with. */
export async function keyIdOf(db: Db): Promise<string | null> {
  if (!(await appliedMigrations(db)).includes('0037-encryption')) return null;
  return (await db.selectFrom('installation').select('keyId').executeTakeFirst())?.keyId ?? null;
}

/** Runs the migrations up to `last`, or all of them, in one transaction. */
export async function migrateTo(store: Store, last?: string): Promise<void> {
  const provider = { getMigrations: () => Promise.resolve(migrations) };
  const migrator = new Migrator({ db: store.writer, provider });
  const { error } = await (last ? migrator.migrateTo(last) : migrator.migrateToLatest());
  if (error) refuse(`${store.name} could not be upgraded and is unchanged: ${messageOf(error)}`);
}

/**
 * Brings the database up to this release, in one transaction. Takes no lock when there is nothing to do.
 * `backUp` is first given the name of the last migration so far, and must succeed.
 */
export async function migrate(store: Store, backUp?: (last: string) => Promise<void>): Promise<void> {
  const applied = await appliedMigrations(store.reader);
  if (applied.some((name) => !(name in migrations))) {
    refuse(`${store.name} was written by a newer Greenbar. Upgrade Greenbar to open it`);
  }
  if (applied.length === Object.keys(migrations).length) return;

  // Under the write lock, so that the backup is never of what another process has upgraded meanwhile.
  await store.transact(async (db) => {
    const unchanged = (await appliedMigrations(db)).length === applied.length;
    if (unchanged) await backUp?.(applied.at(-1) ?? '');
  });
  await migrateTo(store);
}
