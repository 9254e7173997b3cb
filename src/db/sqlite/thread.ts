// A worker thread that holds one connection and runs its statements. `ThreadConnection` is the other end.
import { parentPort, workerData } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';
import { keepingStatements, openFile, type Prepared, type Purpose } from './connection.ts';

export interface ThreadStart {
  readonly file: string;
  readonly purpose: Purpose;
}

/** Rows that have not been sent yet wait under their `cursor`. */
export type ThreadRequest =
  | readonly [ask: 'open' | 'close']
  | readonly [ask: 'run' | 'stream', cursor: number, sql: string, parameters: readonly unknown[]]
  | readonly [ask: 'more' | 'drop', cursor: number];

export interface ThreadAnswer {
  inTransaction?: boolean;
  fault?: { readonly message: string; readonly sqliteCode: string | undefined };
  written?: Sqlite.RunResult;
  names?: readonly string[];
  rows?: unknown[][];
  hasMore?: boolean;
}

/** Receiving this many takes the calling thread about a millisecond. */
const VALUES_AN_ANSWER = 5000;
const CACHE_KILOBYTES = 2000;

const { file, purpose } = workerData as ThreadStart;
const cursors = new Map<number, Iterator<unknown[]>>();
let sqlite: Sqlite.Database | undefined;
let prepare: (sql: string) => Prepared;

function nextRows(cursor: number): ThreadAnswer {
  const rows: unknown[][] = [];
  for (let values = 0; values < VALUES_AN_ANSWER;) {
    const next = cursors.get(cursor)?.next();
    if (!next || next.done) {
      cursors.delete(cursor);
      return { rows };
    }
    rows.push(next.value);
    // A long text or a blob costs as much as many numbers.
    for (const value of next.value) values += 1 + (((value as string | null)?.length ?? 0) >> 8);
  }
  return { rows, hasMore: true };
}

function answer(request: ThreadRequest): ThreadAnswer {
  switch (request[0]) {
    case 'open':
      prepare = keepingStatements((sqlite = openFile(file, purpose)));
      // Any commit by another connection empties this cache, and the system's own lies behind it.
      sqlite.pragma(`cache_size = -${CACHE_KILOBYTES}`);
      return {};
    case 'run':
    case 'stream': {
      const [ask, cursor, sql, parameters] = request;
      const { statement, names } = prepare(sql);
      if (!names) return { written: statement.run(...parameters) };
      // While a statement is under way, its connection can write nothing.
      cursors.set(
        cursor,
        ask === 'run' ? statement.all(...parameters).values() : statement.iterate(...parameters),
      );
      return { names, ...nextRows(cursor) };
    }
    case 'more':
      return nextRows(request[1]);
    case 'drop':
      cursors.get(request[1])?.return?.();
      cursors.delete(request[1]);
      return {};
    case 'close':
      for (const rows of cursors.values()) rows.return?.();
      sqlite?.close();
      return {};
  }
}

parentPort?.on('message', (request: ThreadRequest) => {
  let said: ThreadAnswer;
  try {
    said = answer(request);
  } catch (error) {
    const sqliteCode = error instanceof Sqlite.SqliteError ? error.code : undefined;
    said = { fault: { message: (error as Error).message, sqliteCode } };
  }
  said.inTransaction = sqlite?.inTransaction;
  parentPort?.postMessage(said);
});
