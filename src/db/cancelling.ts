import type { CompiledQuery, QueryId } from 'kysely';
import type { Db } from './store.ts';

const signals = new WeakMap<QueryId, AbortSignal>();

/** The same queries, but once `signal` is aborted each throws its reason, also the one that is under way. */
export const untilAborted = (db: Db, signal: AbortSignal): Db =>
  db.withPlugin({
    transformQuery({ node, queryId }) {
      signal.throwIfAborted();
      signals.set(queryId, signal);
      return node;
    },
    transformResult: async ({ result }) => result,
  });

/** Stops waiting for the answer to a query that has been given up. better-sqlite3 cannot stop the statement itself. */
export function unlessAborted<T>({ queryId }: CompiledQuery, answer: Promise<T>): Promise<T> {
  const signal = signals.get(queryId);
  if (!signal) return answer;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener('abort', abort);
    answer.finally(() => signal.removeEventListener('abort', abort)).then(resolve, reject);
  });
}
