import { readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import pg from 'pg';
import { inBatches } from '#db/statements';
import { createSite, databaseFileIn } from '#site/installation';
import type { Demo } from './demo.ts';
import { millisecondsOf } from './figure.ts';
import type { Run } from './run.ts';

const ROWS_A_STATEMENT = 500;
/** Triggers fill these, in the twin too. */
const DERIVED = /^checkPayee|^kysely_|^sqlite_/;

interface Table {
  readonly name: string;
  readonly columns: readonly string[];
  readonly key: readonly string[];
}

type Rows = readonly unknown[][];

interface Driver {
  select(text: string): Promise<Rows>;
  /** Gives the milliseconds that one durable transaction took: on SQLite, of processor time. */
  insert(tables: readonly (readonly [Table, Rows])[]): Promise<number>;
}

const listed = (names: readonly string[]): string => names.map((name) => `"${name}"`).join();

/** Each comes after those that it refers to. Both engines have the same. */
async function tablesOfSchema(run: Run): Promise<Table[]> {
  const site = await createSite(run.scratchFolder(), { training: true, name: 'Bench', timeZone: 'UTC' });
  await site.close();
  const schema = new Sqlite(databaseFileIn(site.directory), { readonly: true });
  const names = (text: string, ...values): string[] =>
    schema
      .prepare(text)
      .pluck()
      .all(...values);
  const [seen, tables] = [new Set(), [] as Table[]];
  function place(name: string): void {
    if (seen.has(name) || DERIVED.test(name)) return;
    seen.add(name);
    names('select "table" from pragma_foreign_key_list(?)', name).forEach(place);
    const columns = names('select name from pragma_table_info(?)', name);
    const key = names('select name from pragma_table_info(?) where pk order by pk', name);
    tables.push({ name, columns, key: key.length > 0 ? key : columns });
  }
  names(`select name from sqlite_master where type = 'table'`).forEach(place);
  schema.close();
  return tables;
}

const processorMilliseconds = (): number =>
  Number(readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ')[0]) / 1e6;

function onSqlite(run: Run, { directory }: Demo): Driver {
  const database = new Sqlite(databaseFileIn(directory));
  run.defer(() => database.close());
  for (const pragma of ['synchronous = FULL', 'foreign_keys = ON']) database.pragma(pragma);
  const insertAll = database.transaction((tables) => {
    for (const [{ name, columns }, rows] of tables) {
      const insert = database.prepare(`insert into ${name} values (${columns.map(() => '?').join()})`);
      for (const row of rows) insert.run(row);
    }
  });
  return {
    select: async (text) => database.prepare(text).raw().all(),
    async insert(tables) {
      const start = processorMilliseconds();
      insertAll(tables);
      return processorMilliseconds() - start;
    },
  };
}

async function onPostgres(run: Run, { url }: Demo): Promise<Driver> {
  const client = new pg.Client(url);
  await client.connect();
  run.defer(() => client.end());
  return {
    select: async (text) => (await client.query({ text, rowMode: 'array' })).rows,
    insert(tables) {
      const inserts = tables.flatMap(([{ name, columns }, rows]) =>
        Array.from(inBatches(rows, ROWS_A_STATEMENT), (batch) => {
          let slots = 0;
          const values = batch.map((row) => `(${row.map(() => `$${++slots}`).join()})`).join();
          const text = `insert into "${name}" (${listed(columns)}) values ${values}`;
          return { name: `${name} ${batch.length}`, text, values: batch.flat() };
        }),
      );
      return millisecondsOf(async () => {
        for (const statement of ['begin', ...inserts, 'commit']) await client.query(statement);
      });
    },
  };
}

/**
 * For two sites that begin alike. Each call inserts into the twin the rows that only the site has, through the bare
 * driver, and gives the milliseconds that took. Rows that the site has changed cost the twin nothing.
 */
export async function twinOf(run: Run, site: Demo, twin: Demo): Promise<() => Promise<number>> {
  const tables = await tablesOfSchema(run);
  const connect = run.engine === 'postgres' ? onPostgres : onSqlite;
  const [from, to] = [await connect(run, site), await connect(run, twin)];
  const counts = new Map<string, unknown>();

  async function newRows({ name, columns, key }: Table): Promise<Rows> {
    const [[count]] = await from.select(`select count(*) from "${name}"`);
    if (count === counts.get(name)) return [];
    counts.set(name, count);
    const all = (where = ''): Promise<Rows> =>
      from.select(`select ${listed(columns)} from "${name}" ${where} order by ${listed(key)}`);
    if (key.join() === 'id')
      return all(`where id > ${(await to.select(`select max(id) from "${name}"`))[0][0] ?? 0}`);
    const held = new Set((await to.select(`select ${listed(key)} from "${name}"`)).map(String));
    const places = key.map((column) => columns.indexOf(column));
    return (await all()).filter((row) => !held.has(String(places.map((place) => row[place]))));
  }

  return async () => {
    const added = [];
    for (const table of tables) added.push([table, await newRows(table)]);
    return to.insert(added.filter(([, rows]) => rows.length > 0));
  };
}
