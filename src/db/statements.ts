import { type Compilable, CompiledQuery, type Insertable, sql, type Updateable } from 'kysely';
import { inBatchesOf } from '#values/batches';
import { isPostgres } from './engine.ts';
import { SECRET_COLUMNS } from './secrets/columns.ts';
import { keyOf } from './secrets/plugin.ts';
import type { Db } from './store.ts';
import type { Tables } from './tables.ts';

/** Keeps a multi-row statement under SQLite's 32,766 parameters for tables of up to 65 columns. */
const ROWS_A_STATEMENT = 500;

/** By default, in batches that fit one statement. */
export const inBatches = <T>(items: readonly T[], size = ROWS_A_STATEMENT): Generator<T[]> =>
  inBatchesOf(size, items);

/** Few enough that the statement is the same, and so prepared once, for most of the rows. */
const ROWS_AN_INSERT = 50;

/**
 * PostgreSQL takes any number of rows as one JSON text, for one round trip. Undefined where a value would not come
 * through as it is: bytes, a number that is not finite, or text with a control character.
 */
function asJson(rows: readonly object[]): string | undefined {
  const isPlain = (value: unknown): boolean =>
    value === null || typeof value === 'string' || Number.isFinite(value);
  const json = rows.every((row) => Object.values(row).every(isPlain)) ? JSON.stringify(rows) : undefined;
  return json?.includes('\\u') ? undefined : json;
}

const ROWS_A_JSON = 5000;

/** Inserts rows that all have the same columns, several times as fast as Kysely compiles them. */
export async function insertRows<Table extends keyof Tables>(
  db: Db,
  table: Table,
  rows: readonly Insertable<Tables[Table]>[],
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  const start = `insert into "${table}" ("${columns.join('", "')}") values `;
  const slot = isPostgres(db) ? (index: number): string => `$${index + 1}` : (): string => '?';
  const slotsOf = (row: number): string =>
    `(${columns.map((_, at) => slot(row * columns.length + at)).join()})`;
  const statementFor = (count: number): string =>
    start + Array.from({ length: count }, (_, row) => slotsOf(row)).join();
  const size = Math.min(rows.length, ROWS_AN_INSERT);
  const full = statementFor(size);
  const key = keyOf(db);
  const secrets = key && SECRET_COLUMNS.get(table);
  if (isPostgres(db) && !secrets && rows.length > ROWS_AN_INSERT) {
    const texts = Array.from(inBatches(rows, ROWS_A_JSON), asJson);
    if (texts.every((json) => json !== undefined)) {
      const named = `"${columns.join('", "')}"`;
      const insert = `insert into "${table}" (${named}) select ${named} from json_populate_recordset(null::"${table}", $1)`;
      for (const json of texts) await db.executeQuery(CompiledQuery.raw(insert, [json]));
      return;
    }
  }
  for (const batch of inBatches(rows as readonly Record<string, unknown>[], ROWS_AN_INSERT)) {
    const values: unknown[] = [];
    for (const row of batch)
      for (const column of columns) values.push(secrets?.has(column) ? key?.seal(row[column]) : row[column]);
    await db.executeQuery(
      CompiledQuery.raw(batch.length === size ? full : statementFor(batch.length), values),
    );
  }
}

type Numbered = { [Table in keyof Tables]: 'id' extends keyof Tables[Table] ? Table : never }[keyof Tables];

/** Gives each of many rows its own values, in the same columns. None may be secret. */
export async function updateEach<Table extends Numbered>(
  db: Db,
  table: Table,
  rows: readonly (Updateable<Tables[Table]> & { readonly id: number })[],
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  const secret = columns.find((column) => SECRET_COLUMNS.get(table)?.has(column));
  if (secret) throw new TypeError(`${table}.${secret} would not be sealed`);
  const sets = columns.filter((column) => column !== 'id').map((column) => `"${column}" = given."${column}"`);
  // From this empty first part PostgreSQL learns the types of the values.
  const typed = `select "${columns.join('", "')}" from "${table}" where id = -1`;
  const slot = isPostgres(db) ? (index: number): string => `$${index + 1}` : (): string => '?';
  for (const batch of inBatches(rows as readonly Record<string, unknown>[], ROWS_AN_INSERT)) {
    const given = batch.map(
      (_, row) => ` union all select ${columns.map((_, at) => slot(row * columns.length + at)).join()}`,
    );
    const statement = `update "${table}" set ${sets.join()} from (${typed}${given.join('')}) as given where "${table}".id = given.id`;
    await db.executeQuery(
      CompiledQuery.raw(
        statement,
        batch.flatMap((row) => columns.map((column) => row[column])),
      ),
    );
  }
}

/** Stands for one of the values while a query is built. */
class Slot {
  readonly index: number;

  constructor(index: number) {
    this.index = index;
  }

  toString(): never {
    throw new Error('A query that is compiled once cannot look at its values');
  }
}

/** Whether the query is one that `smallQuery` made. */
export const isSmall = (query: CompiledQuery): boolean => 'isSmall' in query;

/**
 * For the queries of the busiest keys, which Kysely takes longer to build than SQLite to answer. The thread that serves
 * terminals runs these itself, so one must find its rows by an index, and they must be few however large the site:
 * one user's, say, or one teacher's of one year. `build` is given stand-ins for the values, and may only hand them on.
 */
export function smallQuery<Values extends readonly (string | number)[], Row>(
  build: (db: Db, ...values: Values) => Compilable<Row>,
): (db: Db, ...values: Values) => Promise<Row[]> {
  // One process may use both engines and several keys, as when a site on PostgreSQL checks its backup.
  const [onSqlite, onPostgres] = [
    new Map<number | string, CompiledQuery<Row>>(),
    new Map<number | string, CompiledQuery<Row>>(),
  ];
  return async (db, ...values) => {
    const byCount = isPostgres(db) ? onPostgres : onSqlite;
    const key = keyOf(db);
    const count = key ? `${values.length} ${key.id}` : values.length;
    const query =
      byCount.get(count) ??
      build(db, ...(values.map((_, index) => new Slot(index)) as unknown as Values)).compile();
    byCount.set(count, query);
    const parameters = query.parameters.map((each) => (each instanceof Slot ? values[each.index] : each));
    const marked = { ...query, parameters, isSmall: true };
    return (await db.executeQuery<Row>(marked)).rows;
  };
}

/** Within a transaction: takes back what `work` wrote if it throws, for a rule that is easiest checked afterwards. */
export async function allOrNothing<T>(db: Db, work: () => Promise<T>): Promise<T> {
  await sql`savepoint attempt`.execute(db);
  try {
    const result = await work();
    await sql`release attempt`.execute(db);
    return result;
  } catch (error) {
    // A full disk has rolled the whole transaction back already, and its error is the one to pass on.
    // Rolling back leaves the savepoint in place, where it would stand in for an outer one of the same name.
    for (const step of [sql`rollback to attempt`, sql`release attempt`])
      await step.execute(db).catch(() => undefined);
    throw error;
  }
}
