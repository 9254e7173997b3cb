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
    await sql`rollback to attempt`.execute(db).catch(() => undefined);
    throw error;
  }
}
