import Sqlite from 'better-sqlite3';
import type { CompiledQuery, QueryResult } from 'kysely';
import type { PooledConnection } from '../pool.ts';
import { explainingFaults } from './faults.ts';

export type Purpose = 'reading' | 'writing';

export function openFile(file: string, purpose: Purpose): Sqlite.Database {
  if (purpose === 'reading') return new Sqlite(file, { readonly: true });
  const sqlite = new Sqlite(file, { fileMustExist: true });
  sqlite.pragma('journal_mode = WAL');
  sqlite.pragma('synchronous = FULL');
  // On macOS a plain fsync leaves the data in the drive's cache.
  sqlite.pragma('fullfsync = ON');
  // An SSN that is erased must not stay behind in a free page, nor in the space that an earlier update freed.
  sqlite.pragma('secure_delete = ON');
  sqlite.pragma('foreign_keys = ON');
  sqlite.pragma('busy_timeout = 0');
  return sqlite;
}

export interface SqliteConnection extends PooledConnection {
  readonly inTransaction: boolean;
}

/** Under half the cost of better-sqlite3's own objects, for which it makes each column's name again in every row. */
export function rowMaker<Row>(names: readonly string[]): (values: unknown[]) => Row {
  const blank = Object.fromEntries<unknown>(names.map((name) => [name, null]));
  return (values) => {
    const row = { ...blank };
    let index = 0;
    for (const name of names) row[name] = values[index++];
    return row as Row;
  };
}

export const resultOfWrite = ({ changes, lastInsertRowid }: Sqlite.RunResult): QueryResult<never> => ({
  numAffectedRows: BigInt(changes),
  insertId: BigInt(lastInsertRowid),
  rows: [],
});

export interface Prepared {
  /** It gives each row as an array. */
  readonly statement: Sqlite.Statement<unknown[], unknown[]>;
  /** Undefined for a statement that gives no rows. */
  readonly names: readonly string[] | undefined;
  toRow?: (values: unknown[]) => unknown;
}

const STATEMENTS_KEPT = 1000;
const CHANGES_COLUMNS = /\b(alter|drop) (table|view)\b/i;

/** Kysely prepares every query anew; preparing costs more than running most of ours. */
export function keepingStatements(sqlite: Sqlite.Database): (sql: string) => Prepared {
  const statements = new Map<string, Prepared>();
  return (sql) => {
    const kept = statements.get(sql);
    if (kept && !kept.statement.busy) return kept;
    const statement = sqlite.prepare<unknown[], unknown[]>(sql);
    const columns = statement.reader ? statement.raw().columns() : undefined;
    const prepared = { statement, names: columns?.map(({ name }) => name) };
    // A kept `select *` would go on giving the columns that its table had before.
    if (statements.size >= STATEMENTS_KEPT || CHANGES_COLUMNS.test(sql)) statements.clear();
    else statements.set(sql, prepared);
    return prepared;
  };
}

/** Runs each statement on the calling thread, which does nothing else meanwhile. */
export class DirectConnection implements SqliteConnection {
  readonly isLost = false;
  readonly #sqlite: Sqlite.Database;
  readonly #prepare: (sql: string) => Prepared;

  constructor(sqlite: Sqlite.Database) {
    [this.#sqlite, this.#prepare] = [sqlite, keepingStatements(sqlite)];
  }

  get inTransaction(): boolean {
    return this.#sqlite.inTransaction;
  }

  /** Parameters are spread, since better-sqlite3 reads arguments faster than the elements of an array. */
  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    return explainingFaults(() => {
      const prepared = this.#prepare(sql);
      const { statement, names } = prepared;
      if (!names) return resultOfWrite(statement.run(...parameters));
      return { rows: statement.all(...parameters).map((prepared.toRow ??= rowMaker(names))) as Row[] };
    });
  }

  async *streamQuery<Row>({ sql, parameters }: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    const { statement, names = [] } = explainingFaults(() => this.#prepare(sql));
    const [rows, toRow] = [statement.iterate(...parameters), rowMaker<Row>(names)];
    const next = (): IteratorResult<unknown[]> => explainingFaults(() => rows.next());
    try {
      for (let row = next(); !row.done; row = next()) yield { rows: [toRow(row.value)] };
    } finally {
      rows.return?.();
    }
  }

  async close(): Promise<void> {
    this.#sqlite.close();
  }
}
