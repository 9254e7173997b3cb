import { CompiledQuery, type Insertable } from 'kysely';
import { inBatches } from './batches.ts';
import type { Db } from './store.ts';
import type { Tables } from './tables.ts';

const ROWS_A_STATEMENT = 50;

/** Inserts rows that all have the same columns, several times as fast as Kysely compiles them. */
export async function insertRows<Table extends keyof Tables>(
  db: Db,
  table: Table,
  rows: readonly Insertable<Tables[Table]>[],
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  const start = `insert into "${table}" ("${columns.join('", "')}") values `;
  const slots = `(${columns.map(() => '?').join(',')})`;
  const statementFor = (count: number): string => start + Array<string>(count).fill(slots).join(',');
  const full = statementFor(ROWS_A_STATEMENT);
  for (const batch of inBatches(rows as readonly Record<string, unknown>[], ROWS_A_STATEMENT)) {
    const values: unknown[] = [];
    for (const row of batch) for (const column of columns) values.push(row[column]);
    await db.executeQuery(
      CompiledQuery.raw(batch.length === ROWS_A_STATEMENT ? full : statementFor(batch.length), values),
    );
  }
}
