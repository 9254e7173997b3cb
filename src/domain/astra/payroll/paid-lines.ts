import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import type { Period } from '#values/term';
import type { Context } from '../../site/context.ts';
import type { RosterKey } from '../rosters/entries.ts';
import type { RosterLine } from '../rosters/lines.ts';

export type PaidLine = RosterKey & RosterLine;

export function releasedLines(
  { db }: Context,
  periods: readonly Period[],
): SelectQueryBuilder<Tables, 'rosters' | 'rosterLines', object> {
  return db
    .selectFrom('rosters')
    .innerJoin('rosterLines', 'rosterLines.rosterId', 'rosters.id')
    .where('period', 'in', periods)
    .where('outcome', '=', 'released');
}

/** The lines of the periods' payroll files, in the files' order. The caller checks who may see them. */
export function paidLines(context: Context, periods: readonly Period[]): Promise<PaidLine[]> {
  return releasedLines(context, periods)
    .selectAll('rosterLines')
    .select(['period', 'qual', 'payClass'])
    .orderBy('period')
    .orderBy('qual')
    .orderBy('payClass')
    .orderBy('rosterLines.id')
    .execute();
}
