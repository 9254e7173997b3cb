import { Worker } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';
import type { CompiledQuery, QueryResult } from 'kysely';
import { packagePath } from '#machine/commands';
import { Trouble } from '#values/refusal';
import { resultOfWrite, rowMaker, type SqliteConnection } from './connection.ts';
import { explainingFaults } from './faults.ts';
import type { ThreadAnswer, ThreadRequest, ThreadStart } from './thread.ts';

/** The thread keeps little between statements, so a larger nursery would only cost memory. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 4 };

/** A Buffer arrives from another thread as a plain Uint8Array. */
function withBuffers(values: unknown[]): unknown[] {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value instanceof Uint8Array)
      values[index] = Buffer.from(value.buffer, value.byteOffset, value.length);
  }
  return values;
}

/** Runs each statement on a thread of its own, and takes a long result from it a part at a time. */
export class ThreadConnection implements SqliteConnection {
  inTransaction = false;
  isLost = false;
  readonly #thread: Worker;
  /** The thread answers in the order of asking. */
  readonly #asking: ((answer: ThreadAnswer | Trouble) => void)[] = [];
  #cursor = 0;

  private constructor(workerData: ThreadStart) {
    const options = { workerData, resourceLimits: RESOURCE_LIMITS };
    this.#thread = new Worker(packagePath('dist', 'sqlite-thread.js'), options);
    this.#thread.on('message', (answer: ThreadAnswer) => this.#asking.shift()?.(answer));
    this.#thread.on('error', (cause) => this.#lose(cause)).on('exit', () => this.#lose());
  }

  static async open(start: ThreadStart): Promise<ThreadConnection> {
    const connection = new ThreadConnection(start);
    await connection.#ask(['open']).catch(async (error: unknown) => {
      await connection.close();
      throw error;
    });
    return connection;
  }

  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    const cursor = this.#cursor++;
    let answer = await this.#ask(['run', cursor, sql, parameters]);
    if (answer.written) return resultOfWrite(answer.written);
    const [rows, toRow] = [[] as Row[], rowMaker<Row>(answer.names ?? [])];
    for (; ; answer = await this.#ask(['more', cursor])) {
      for (const values of answer.rows ?? []) rows.push(toRow(withBuffers(values)));
      if (!answer.hasMore) return { rows };
    }
  }

  async *streamQuery<Row>({ sql, parameters }: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    const cursor = this.#cursor++;
    let answer = await this.#ask(['stream', cursor, sql, parameters]);
    const toRow = rowMaker<Row>(answer.names ?? []);
    try {
      for (; ; answer = await this.#ask(['more', cursor])) {
        yield { rows: (answer.rows ?? []).map((values) => toRow(withBuffers(values))) };
        if (!answer.hasMore) return;
      }
    } finally {
      if (answer.hasMore && !this.isLost) await this.#ask(['drop', cursor]);
    }
  }

  async close(): Promise<void> {
    if (!this.isLost) await this.#ask(['close']);
    await this.#thread.terminate();
  }

  async #ask(request: ThreadRequest): Promise<ThreadAnswer> {
    const answer = await new Promise<ThreadAnswer | Trouble>((resolve) => {
      this.#thread.postMessage(request);
      this.#asking.push(resolve);
      if (this.isLost) this.#lose();
    });
    if (answer instanceof Trouble) throw answer;
    const { fault, inTransaction = false } = answer;
    this.inTransaction = inTransaction;
    if (!fault) return answer;
    return explainingFaults(() => {
      throw fault.sqliteCode
        ? new Sqlite.SqliteError(fault.message, fault.sqliteCode)
        : new Error(fault.message);
    });
  }

  #lose(cause?: unknown): void {
    [this.isLost, this.inTransaction] = [true, false];
    const stopped = new Trouble('A thread of the database stopped. Look before you try again', { cause });
    for (const resolve of this.#asking.splice(0)) resolve(stopped);
  }
}
