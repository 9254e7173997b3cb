// Kysely takes several times as long to build a plain query as SQLite to run it, and an import repeats one for each row.
import type { Compilable, CompiledQuery } from 'kysely';
import { isPostgres } from './engine.ts';
import { keyOf } from './secrets/plugin.ts';
import type { Db } from './store.ts';

const SHAPES_KEPT = 2000;

const compiled = new Map<string, CompiledQuery>();

/** The type of a value, as far as it affects the statement's text. Undefined for a list or an expression. */
function typeOf(value: unknown): string | undefined {
  if (value === null) return 'null';
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'real';
  return typeof value === 'string' ? 'text' : undefined;
}

interface PlainQuery {
  /** Must differ from the name of every other query that has the same columns. */
  readonly name: string;
  /** The statement's parameters are those of `values`, followed by those of `match`. */
  readonly values?: object;
  readonly match?: object;
}

/** Runs what `build` gives, which is built only once for the same columns with values of the same types. */
export async function runPlain<Row>(
  db: Db,
  { name, values = {}, match = {} }: PlainQuery,
  build: () => Compilable<Row>,
): Promise<Row[]> {
  let shape = `${isPostgres(db)} ${name}`;
  // An encrypted site's values are sealed as the query is built.
  let isPlain = keyOf(db) === undefined;
  const parameters: unknown[] = [];
  for (const part of [values, match] as Record<string, unknown>[]) {
    shape += ';';
    for (const column in part) {
      const value = part[column];
      const type = typeOf(value);
      isPlain &&= type !== undefined;
      shape += ` ${column} ${type}`;
      if (value !== null || part === values) parameters.push(value);
    }
  }
  const known = isPlain ? compiled.get(shape) : undefined;
  if (known) return (await db.executeQuery<Row>({ ...known, parameters })).rows;
  const query = build().compile();
  const isAsExpected =
    query.parameters.length === parameters.length &&
    query.parameters.every((value, index) => value === parameters[index]);
  if (isPlain && isAsExpected && compiled.size < SHAPES_KEPT) compiled.set(shape, query);
  return (await db.executeQuery(query)).rows;
}
