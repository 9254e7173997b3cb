import type { Compilable, CompiledQuery } from 'kysely';
import type { Db } from './store.ts';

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

/**
 * For the queries of the busiest screens, which Kysely takes longer to build than SQLite to answer.
 * `build` is given stand-ins for the values, so it may only hand them to the query.
 */
export function compiledOnce<Values extends readonly (string | number)[], Row>(
  build: (db: Db, ...values: Values) => Compilable<Row>,
): (db: Db, ...values: Values) => Promise<Row[]> {
  const byCount = new Map<number, CompiledQuery<Row>>();
  return async (db, ...values) => {
    const query =
      byCount.get(values.length) ??
      build(db, ...(values.map((_, index) => new Slot(index)) as unknown as Values)).compile();
    byCount.set(values.length, query);
    const parameters = query.parameters.map((each) => (each instanceof Slot ? values[each.index] : each));
    return (await db.executeQuery<Row>({ ...query, parameters })).rows;
  };
}
