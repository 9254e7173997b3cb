import { sql } from 'kysely';
import type { Db } from './store.ts';

/** Within a transaction: takes back what `work` wrote if it throws, for a rule that is easiest checked afterwards. */
export async function allOrNothing<T>(db: Db, work: () => Promise<T>): Promise<T> {
  await sql`savepoint attempt`.execute(db);
  try {
    const result = await work();
    await sql`release attempt`.execute(db);
    return result;
  } catch (error) {
    // A full disk has rolled the whole transaction back already, and its error is the one to pass on.
    // Rolling back leaves the savepoint in place, where it would stand in for an outer one of the same name.
    for (const step of [sql`rollback to attempt`, sql`release attempt`])
      await step.execute(db).catch(() => undefined);
    throw error;
  }
}
