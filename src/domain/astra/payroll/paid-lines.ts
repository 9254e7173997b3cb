import type { SelectQueryBuilder } from 'kysely';
import type { Tables } from '#db/tables';
import type { Day } from '#values/day';
import type { Cents, Hours, Points } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { academicYearOf, type Period, type Term } from '#values/term';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { currentTerm, listPayPeriods, requirePayPeriod } from '../records/calendar.ts';
import { readScope } from '../records/scope.ts';
import type { RosterClass } from '../records/types.ts';
import { PAYROLL } from '../roles.ts';
import type { RosterKey } from '../rosters/entries.ts';
import type { RosterLine, RosterTotals } from '../rosters/lines.ts';

export type PaidLine = RosterKey & RosterLine;

function releasedLines(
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

/** Each that is given narrows the periods. With none, they are this academic year's. */
export interface CostChoice {
  readonly period: Period | null;
  readonly term: Term | null;
  /** Check dates. */
  readonly from: Day | null;
  readonly to: Day | null;
  readonly scope: string;
}

export interface Cost extends RosterTotals {
  readonly qual: string;
  readonly qualName: string;
  readonly glCode: string;
  readonly payClass: RosterClass;
}

export interface Costs {
  /** Says which periods were added up. */
  readonly span: string;
  readonly rows: readonly Cost[];
}

async function periodsChosen(context: Context, { period, term, from, to }: CostChoice): Promise<Period[]> {
  if (period) await requirePayPeriod(context, period);
  if (from && to && to < from) refuse(`The range ends before it begins on ${from}`, 'to');
  const year = (period ?? term ?? from ?? to) ? null : academicYearOf(await currentTerm(context));
  return (await listPayPeriods(context, term ?? undefined))
    .filter(
      (each) =>
        each.period === (period ?? each.period) &&
        academicYearOf(each.period) === (year ?? academicYearOf(each.period)),
    )
    .filter(({ checkDate }) => checkDate >= (from ?? checkDate) && checkDate <= (to ?? checkDate))
    .map((each) => each.period);
}

export function spanOf(periods: readonly Period[]): string {
  const [first, last] = [periods[0], periods.at(-1)];
  if (!first) return 'No pay period';
  return first === last ? `Pay period ${first}` : `Pay periods ${first} to ${last}`;
}

/** What released rosters charged to each qual and GL code. */
export async function costsByQualAndGl(context: Context, choice: CostChoice): Promise<Costs> {
  requireRole(context.actor, PAYROLL);
  const scope = await readScope(context, choice.scope);
  const periods = await periodsChosen(context, choice);
  const rows = await releasedLines(context, periods)
    .select(['qual', 'glCode', 'payClass'])
    .select(({ fn }) => [
      fn.count<number>('employeeId').distinct().as('employees'),
      fn.sum<Points>('points').as('points'),
      fn.sum<Hours>('hours').as('hours'),
      fn.sum<Hours>('absentHours').as('absentHours'),
      fn.sum<Hours>('substituteHours').as('substituteHours'),
      fn.sum<Cents>('gross').as('gross'),
    ])
    .$if(scope.employeeId !== null, (query) => query.where('employeeId', '=', scope.employeeId))
    .groupBy(['qual', 'glCode', 'payClass'])
    .orderBy('qual')
    .orderBy('glCode')
    .orderBy('payClass')
    .execute();
  return {
    span: spanOf(periods),
    rows: rows
      .filter(({ qual }) => scope.covers(qual, scope.employeeId ?? undefined))
      .map((row) => ({ ...row, qualName: scope.qualName(row.qual) })),
  };
}
