import { type Selectable, sql } from 'kysely';
import type { Tables } from '#db/tables';
import type { Context } from '../../site/context.ts';
import { isPresent } from '../../site/presence.ts';

export type RunRow = Selectable<Tables['jobRuns']>;

/** The runs that are stored as running, by whether their processes still live. */
export async function unendedRuns(context: Context): Promise<{ live: RunRow[]; dead: RunRow[] }> {
  const rows = await context.db
    .selectFrom('jobRuns')
    .selectAll()
    .where('status', '=', sql.lit('running'))
    .execute();
  const runs = { live: [] as RunRow[], dead: [] as RunRow[] };
  for (const row of rows) runs[(await isPresent(context, row.presence)) ? 'live' : 'dead'].push(row);
  return runs;
}
