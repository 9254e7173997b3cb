import Sqlite from 'better-sqlite3';
import type { Site } from '#domain/site/context';
import { databaseFileIn } from '#site/installation';

/** One fast transaction, during which the triggers that guard the ledgers are set aside. */
export async function withRawSql(site: Site, work: (database: Sqlite.Database) => unknown): Promise<void> {
  const database = new Sqlite(databaseFileIn(site.directory));
  for (const pragma of ['cache_size = -400000', 'synchronous = OFF', 'foreign_keys = OFF'])
    database.pragma(pragma);
  database.exec('begin immediate');
  const guards = database
    .prepare(`select name, sql from sqlite_schema where type = 'trigger' and sql like '%raise%'`)
    .all();
  for (const { name } of guards) database.exec(`drop trigger "${name}"`);
  await work(database);
  for (const { sql } of guards) database.exec(sql);
  database.exec('commit');
  database.close();
}
