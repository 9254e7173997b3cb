import { allOrNothing } from '#db/statements';
import type { Change } from './context.ts';

/** Runs part of a change under a savepoint. If `work` throws, its rows and its audit entries are both taken back. */
export async function withSavepoint<T>(change: Change, work: (change: Change) => Promise<T>): Promise<T> {
  const entries: Parameters<Change['audit']>[] = [];
  const audit: Change['audit'] = (...entry) => void entries.push(entry);
  const result = await allOrNothing(change.db, () => work({ ...change, audit }));
  for (const entry of entries) change.audit(...entry);
  return result;
}
