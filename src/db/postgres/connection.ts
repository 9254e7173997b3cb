import { type CompiledQuery, type DatabaseConnection, type QueryResult } from 'kysely';
import pg from 'pg';
import { messageOf } from '#values/refusal';
import { DatabaseAway } from '../store.ts';
import { waysToConnect } from './address.ts';
import { explainingFault } from './faults.ts';

const STATEMENTS_KEPT = 1000;
const ROWS_A_FETCH = 1000;
const CONNECT_PATIENCE_MILLISECONDS = 5000;
const SILENCE_MILLISECONDS = 10_000;
const NO_TLS = /does not support SSL/;
const CONCERNS_TLS = /ssl|tls|certificate|encryption/i;
/** SQLSTATEs of a lost connection, a shutdown and a session that was ended. */
const ENDS_SESSION = /^(08|57P|25P03)/;

const isOfSocket = (error: unknown): boolean => error instanceof Error && 'syscall' in error;

function exactNumber(text: string): number {
  const number = Number(text);
  if (Math.abs(number) > Number.MAX_SAFE_INTEGER) throw new RangeError(`${text} is too large to be exact`);
  return number;
}

/* eslint-disable no-control-regex -- PostgreSQL's text cannot hold NUL, so it is stored as two characters that sort alike */
function storable(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(storable);
  if (typeof value !== 'string') return value;
  return value.replace(/[\0\x01]/g, (control) => (control === '\0' ? '\x01\x01' : '\x01\x02'));
}

const storedText = (text: string): string =>
  text.replace(/\x01[\x01\x02]/g, (pair) => (pair === '\x01\x01' ? '\0' : '\x01'));
/* eslint-enable no-control-regex */

/** By itself pg gives sums and bigints as text, and truth as booleans. SQLite gives numbers for all three. */
function valueTypes(): pg.TypeOverrides {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, exactNumber);
  types.setTypeParser(pg.types.builtins.NUMERIC, exactNumber);
  types.setTypeParser(pg.types.builtins.BOOL, (text: string) => (text === 't' ? 1 : 0));
  types.setTypeParser(pg.types.builtins.TEXT, storedText);
  return types;
}

const SESSION_SETTINGS = [
  // Compiling to machine code costs more than any of our queries.
  'jit = off',
  // A machine that has died gives up the write lock and its presences within half a minute.
  'tcp_keepalives_idle = 10',
  'tcp_keepalives_interval = 5',
  'tcp_keepalives_count = 3',
  'tcp_user_timeout = 25000',
];

/** Tries with and without TLS as `sslmode` says. A server that does not answer is tried once. */
async function connectedClient(url: string): Promise<pg.Client> {
  let failure: unknown;
  for (const way of waysToConnect(url)) {
    const client = new pg.Client({
      ...way,
      types: valueTypes(),
      connectionTimeoutMillis: CONNECT_PATIENCE_MILLISECONDS,
    });
    try {
      await client.on('error', () => undefined).connect();
      return client;
    } catch (error) {
      client.connection.stream.destroy();
      if (!NO_TLS.test(messageOf(error)) || failure === undefined) failure = error;
      if (!CONCERNS_TLS.test(messageOf(error))) break;
    }
  }
  throw explainingFault(failure, true);
}

/** One session with the server. Its statements run in the order in which they are asked for. */
export class Connection implements DatabaseConnection {
  readonly #url: string;
  readonly #client: pg.Client;
  readonly #statementNames = new Map<string, string>();
  #last: Promise<unknown> = Promise.resolve();
  #processId = 0;
  #cursors = 0;
  #isLost = false;
  inTransaction = false;

  private constructor(url: string, client: pg.Client) {
    [this.#url, this.#client] = [url, client];
    const lose = (): void => void (this.#isLost = true);
    client.on('error', lose).on('end', lose);
  }

  static async open(url: string): Promise<Connection> {
    const connection = new Connection(url, await connectedClient(url));
    const [session] = await connection.run<{ isReplica: number; processId: number }>(`
      ${SESSION_SETTINGS.map((setting) => `set ${setting};`).join(' ')}
      select pg_is_in_recovery() as "isReplica", pg_backend_pid() as "processId"`);
    connection.#processId = session?.processId ?? 0;
    if (!session?.isReplica) return connection;
    // A replica may be behind, so it is not used even for reading.
    await connection.close();
    throw new DatabaseAway('The database is a replica that has not been promoted');
  }

  /** A server whose machine or network has died says nothing, and neither does one at work on a long statement. */
  async #giveUpIfGone(): Promise<void> {
    try {
      const probe = await connectedClient(this.#url);
      const sessions = await probe
        .query('select from pg_stat_activity where pid = $1', [this.#processId])
        .finally(() => probe.end());
      if (sessions.rows.length > 0) return;
    } catch (error) {
      // A server that turns the probe away is alive.
      if (error instanceof Error && error.cause instanceof pg.DatabaseError) return;
    }
    this.#isLost = true;
    this.#client.connection.stream.destroy();
  }

  get isLost(): boolean {
    return this.#isLost;
  }

  #query<Row>(query: pg.QueryConfig): Promise<pg.QueryResult<Row & pg.QueryResultRow>> {
    const result = this.#last
      .then(() => {
        const watch = setInterval(() => void this.#giveUpIfGone(), SILENCE_MILLISECONDS);
        return this.#client.query<Row & pg.QueryResultRow>(query).finally(() => clearInterval(watch));
      })
      .catch((error: unknown) => {
        if (error instanceof pg.DatabaseError ? ENDS_SESSION.test(error.code ?? '') : isOfSocket(error))
          this.#isLost = true;
        throw explainingFault(error, this.#isLost);
      });
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Without values, `text` may be several statements. Gives the rows of the last. */
  async run<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    const result = await this.#query<Row>({ text, values, name: values && this.#nameOf(text) });
    return [result].flat().at(-1)?.rows ?? [];
  }

  /** The server parses and plans a named statement once. */
  #nameOf(sql: string): string | undefined {
    const names = this.#statementNames;
    if (!names.has(sql) && names.size < STATEMENTS_KEPT) names.set(sql, `s${names.size}`);
    return names.get(sql);
  }

  async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    const name = parameters.length > 0 ? this.#nameOf(sql) : undefined;
    const {
      rows = [],
      rowCount,
      command,
    } = await this.#query<Row>({ text: sql, values: parameters.map(storable), name });
    return { rows, numAffectedRows: command === 'SELECT' ? undefined : BigInt(rowCount ?? 0) };
  }

  /** A cursor of the server's own leaves the connection free for other queries between its rows. */
  async *streamQuery<Row>({ sql, parameters }: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    const cursor = `c${++this.#cursors}`;
    const hold = this.inTransaction ? '' : 'with hold';
    await this.#query({
      text: `declare ${cursor} no scroll cursor ${hold} for ${sql}`,
      values: parameters.map(storable),
    });
    try {
      for (let rows; (rows = await this.run<Row>(`fetch ${ROWS_A_FETCH} from ${cursor}`)).length > 0;)
        yield { rows };
    } finally {
      // A transaction that has failed has closed it already.
      await this.run(`close ${cursor}`).catch(() => undefined);
    }
  }

  async close(): Promise<void> {
    await this.#last;
    await this.#client.end();
  }
}
