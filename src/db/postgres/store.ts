import { type Driver, Kysely, PostgresAdapter, PostgresIntrospector, sql } from 'kysely';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { byStatement, Pool } from '../pool.ts';
import type { Db, Presences, Store } from '../store.ts';
import type { Tables } from '../tables.ts';
import { checkedUrl } from './address.ts';
import { writeBackupFile } from './backup.ts';
import { SameMeaningCompiler } from './compiler.ts';
import { Connection } from './connection.ts';
import { scrub } from './scrub.ts';
import { Snapshots } from './snapshots.ts';
import { keyOf, Writer } from './writer.ts';

/** For the short queries of keys. Snapshots may be long, and have connections of their own. */
const READERS = { usual: 4, most: 12 };
const SNAPSHOTS = { usual: 8, most: 8 };
const OLDEST_SERVER = 150_000;
/** Differs on a replica that was promoted, after a recovery to a point in time, and on another server altogether. */
const TIMELINE = `(select system_identifier from pg_control_system()) || '.' || left(pg_walfile_name(pg_current_wal_lsn()), 8)`;

export interface PostgresStore extends Store {
  /** Refuses while another process has the database open, and keeps others out until it is closed. */
  takeOver(purpose: string): Promise<void>;
}

/** Migrations run in a transaction of the writer's, which has the write lock. */
class OneWriterAdapter extends PostgresAdapter {
  override async acquireMigrationLock(): Promise<void> {}
  override async releaseMigrationLock(): Promise<void> {}
}

/** Refuses a database that already has tables. Those of an extension, which a hosting service may add, do not count. */
async function requireEmpty(connection: Connection, name: string): Promise<void> {
  const [found] = await connection.run<{ mayCreate: number; table: string | null }>(`
    select has_schema_privilege(current_schema(), 'create') as "mayCreate",
      (select min(relname::text) from pg_class
        where relkind in ('r', 'p') and relnamespace = current_schema()::regnamespace
          and not exists (select from pg_depend where objid = pg_class.oid and deptype = 'e')) as "table"`);
  if (found?.table)
    refuse(`${name} has tables that are not Greenbar's, such as ${found.table}. Use an empty database`);
  if (!found?.mayCreate) refuse(`This account may not make tables in ${name}. Make it the database's owner`);
}

async function prepareDatabase(connection: Connection, name: string): Promise<void> {
  const [server] = await connection.run<{ version: number; encoding: string; isPrepared: number }>(`
    select current_setting('server_version_num')::int as version, current_setting('server_encoding') as encoding,
      to_regclass('"storeVersion"') is not null as "isPrepared"`);
  if (!server || server.version < OLDEST_SERVER) refuse(`${name} is older than PostgreSQL 15`);
  if (server.encoding !== 'UTF8') refuse(`${name} has the encoding ${server.encoding}. Make it with UTF8`);
  if (server.isPrepared) return;
  await requireEmpty(connection, name);
  await connection.run(`
    create table "storeVersion" as select 0::bigint as version, ${TIMELINE} as timeline;
    create table "storeCommits" (version bigint not null, at timestamptz not null)`);
}

async function requiredColumns(connection: Connection): Promise<Set<string>> {
  const columns = await connection.run<{ name: string }>(`
    select relname || '.' || attname as name from pg_class join pg_attribute on attrelid = pg_class.oid
    where relnamespace = current_schema()::regnamespace and relkind = 'r' and attnotnull and attnum > 0`);
  return new Set(columns.map(({ name }) => name));
}

function presencesOn(reader: Db, writer: Writer): Presences {
  const isLocked = async (activity: string, number: number | null): Promise<boolean> => {
    const { rows } = await sql`
      select from pg_locks where locktype = 'advisory' and granted and objsubid = 2
        and database = (select oid from pg_database where datname = current_database())
        and classid = ${keyOf(activity)} and objid = coalesce(${number}::bigint, objid::bigint)`.execute(
      reader,
    );
    return rows.length > 0;
  };
  return {
    announce: (activity, { isRenewed = false } = {}) => writer.announce(activity, isRenewed),
    async has(name) {
      const [, activity, number] = /^(.*)\.(\d{1,10})$/.exec(name) ?? [];
      return activity !== undefined && isLocked(activity, Number(number));
    },
    isUnderWay: (activity) => isLocked(activity, null),
  };
}

/** A session that fires no triggers, as a replication tool's does, can leave rows that refer to nothing. */
async function orphans(db: Db): Promise<string[]> {
  const { rows: keys } = await sql<{ child: string; parent: string; query: string }>`
    select child.relname as child, parent.relname as parent, format(
      'select count(*) from %I c where (%s) is not null and not exists (select from %I p where %s)',
      child.relname, string_agg(format('c.%I', own.attname), ', '),
      parent.relname, string_agg(format('p.%I = c.%I', other.attname, own.attname), ' and ')) as query
    from pg_constraint key cross join unnest(conkey, confkey) as pair (own_number, other_number)
      join pg_class child on child.oid = conrelid join pg_class parent on parent.oid = confrelid
      join pg_attribute own on (own.attrelid, own.attnum) = (conrelid, own_number)
      join pg_attribute other on (other.attrelid, other.attnum) = (confrelid, other_number)
    where contype = 'f' and connamespace = current_schema()::regnamespace
    group by key.oid, 1, 2 order by 1, 2`.execute(db);
  const faults: string[] = [];
  for (const { child, parent, query } of keys) {
    const count = (await sql.raw<{ count: number }>(query).execute(db)).rows[0]?.count;
    if (count) faults.push(`${child} has ${counted(count, 'row')} whose ${parent} row is missing`);
  }
  return faults;
}

/** The server keeps its own pages and constraints sound. An index or a constraint can still have been set aside. */
async function storageFaults(db: Db): Promise<string[]> {
  const { rows } = await sql<{ fault: string }>`
    with own as (select oid, relname from pg_class where relnamespace = current_schema()::regnamespace)
    select 'The index ' || relname || ' is not valid' as fault from pg_index join own on own.oid = indexrelid
      where not indisvalid
    union select 'The constraint ' || conname || ' is not valid' from pg_constraint join own on own.oid = conrelid
      where not convalidated
    union select 'A trigger of ' || relname || ' is switched off' from pg_trigger join own on own.oid = tgrelid
      where tgenabled = 'D'`.execute(db);
  return [...rows.map(({ fault }) => fault), ...(await orphans(db))];
}

/** A database on a PostgreSQL server. */
export async function openPostgresStore(url: string): Promise<PostgresStore> {
  const name = checkedUrl(url);
  const reading = new Pool(() => Connection.open(url), READERS);
  const drivers = [
    new Writer(url),
    byStatement(reading, () => reading.close()),
    new Snapshots(url, SNAPSHOTS),
  ] as const;
  const close = async (): Promise<void> =>
    void (await Promise.all(drivers.map((driver) => driver.destroy())));
  let required = new Set<string>();
  try {
    const connection = await drivers[0].connection();
    await prepareDatabase(connection, name);
    required = await requiredColumns(connection);
  } catch (error) {
    await close();
    throw error;
  }

  const queriesOn = (driver: Driver): Db =>
    new Kysely<Tables>({
      dialect: {
        createDriver: () => driver,
        createAdapter: () => new OneWriterAdapter(),
        createQueryCompiler: () => new SameMeaningCompiler(() => required),
        createIntrospector: (db) => new PostgresIntrospector(db),
      },
    });
  const [writer, reader, snapshots] = [queriesOn(drivers[0]), queriesOn(drivers[1]), queriesOn(drivers[2])];
  const snapshot: Store['snapshot'] = (work) => snapshots.transaction().execute(work);
  const numberFrom = async (query: string): Promise<number> =>
    (await sql.raw<{ number: number }>(query).execute(reader)).rows[0]?.number ?? 0;

  return {
    name,
    reader,
    writer,
    presences: presencesOn(reader, drivers[0]),
    transact: (work) => writer.transaction().execute(work),
    snapshot,
    async hasFailedOver(db) {
      const noted = sql.raw(`update "storeVersion" set timeline = ${TIMELINE} where timeline <> ${TIMELINE}`);
      return (await noted.execute(db)).numAffectedRows === 1n;
    },
    version: () => numberFrom('select version as number from "storeVersion"'),
    writeBackup: (path, key) => snapshot((db) => writeBackupFile(db, path, key)),
    scrub: (table) => scrub(url, table),
    // The server checkpoints by itself, so this only trims `storeCommits`, of which only the last minute is ever read.
    checkpoint: async () =>
      void (await sql`delete from "storeCommits" where at < now() - interval '1 hour'`.execute(writer)),
    faults: storageFaults,
    sizeInBytes: () => numberFrom('select pg_database_size(current_database()) as number'),
    takeOver: (purpose) => drivers[0].takeOver(purpose),
    close,
  };
}
