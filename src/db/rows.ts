// The plainest queries, on one table by the values of its columns. Any other query is written with Kysely.
import type {
  Expression,
  ExpressionBuilder,
  Insertable,
  Kysely,
  Selectable,
  SqlBool,
  Updateable,
} from 'kysely';
import { runPlain } from './plain-queries.ts';
import type { Db } from './store.ts';
import type { Tables } from './tables.ts';

type Name = keyof Tables;
export type Row<Table extends Name> = Selectable<Tables[Table]>;

/** Each column that is named must have this value, or one of these values. Null finds the rows that have none. */
type Match<Table extends Name> = {
  readonly [Column in keyof Row<Table>]?: Row<Table>[Column] | readonly Row<Table>[Column][];
};

// Kysely cannot check a query whose table is a type parameter, so the signatures below do.
type AnyTables = Record<string, Record<string, unknown>>;
const untyped = (db: Db): Kysely<AnyTables> => db as unknown as Kysely<AnyTables>;

function matching(match: object): (where: ExpressionBuilder<AnyTables, string>) => Expression<SqlBool> {
  return (where) =>
    where.and(
      Object.entries(match).map(([column, value]: [string, unknown]) => {
        // Passing over it, as Kysely would, could change or delete every row.
        if (value === undefined) throw new TypeError(`There is no value to match ${column} with`);
        return where(column, value === null ? 'is' : Array.isArray(value) ? 'in' : '=', value);
      }),
    );
}

export function findRows<Table extends Name>(
  db: Db,
  table: Table,
  match: Match<Table>,
  ...order: (keyof Row<Table> & string)[]
): Promise<Row<Table>[]> {
  return runPlain(db, { name: `select ${table} ${order.join()}`, match }, () => {
    let query = untyped(db).selectFrom<string>(table).selectAll().where(matching(match));
    for (const column of order) query = query.orderBy(column as string);
    return query;
  }) as Promise<Row<Table>[]>;
}

/** The rows that have one of these values, some hundreds at most, in a column whose values all differ. */
export async function findRowsBy<Table extends Name, Column extends keyof Row<Table> & string>(
  db: Db,
  table: Table,
  column: Column,
  values: readonly Row<Table>[Column][],
): Promise<Map<Row<Table>[Column], Row<Table>>> {
  const rows = await findRows(db, table, { [column]: [...new Set(values)] } as Match<Table>);
  return new Map(rows.map((row) => [row[column], row]));
}

/** For a match that at most one row has. */
export async function findRow<Table extends Name>(
  db: Db,
  table: Table,
  match: Match<Table>,
): Promise<Row<Table> | undefined> {
  return (await findRows(db, table, match))[0];
}

export async function hasRows<Table extends Name>(
  db: Db,
  table: Table,
  match?: Match<Table>,
): Promise<boolean> {
  const anyRow = untyped(db)
    .selectFrom<string>(table)
    .select(({ lit }) => lit(1).as('found'));
  return (await (match ? anyRow.where(matching(match)) : anyRow).limit(1).executeTakeFirst()) !== undefined;
}

export async function insertRow<Table extends Name>(
  db: Db,
  table: Table,
  row: Insertable<Tables[Table]>,
): Promise<void> {
  await runPlain(db, { name: `insert ${table}`, values: row }, () => db.insertInto(table).values(row));
}

type Numbered = { [Table in Name]: Row<Table> extends { id: number } ? Table : never }[Name];

/** Gives the id that the database chose for the row. */
export async function insertNumbered<Table extends Numbered>(
  db: Db,
  table: Table,
  row: Insertable<Tables[Table]>,
): Promise<number> {
  const [inserted] = await runPlain(db, { name: `number ${table}`, values: row }, () =>
    untyped(db).insertInto<string>(table).values(row).returning('id'),
  );
  return inserted?.id as number;
}

export async function updateRows<Table extends Name>(
  db: Db,
  table: Table,
  match: Match<Table>,
  values: Updateable<Tables[Table]>,
): Promise<void> {
  await runPlain(db, { name: `update ${table}`, values, match }, () =>
    untyped(db).updateTable<string>(table).set(values).where(matching(match)),
  );
}

export async function deleteRows<Table extends Name>(
  db: Db,
  table: Table,
  match: Match<Table>,
): Promise<void> {
  await runPlain(db, { name: `delete ${table}`, match }, () =>
    untyped(db).deleteFrom<string>(table).where(matching(match)),
  );
}
