import type { Selectable } from 'kysely';
import type { RunType, SaasPayTables } from '#db/tables/saas-pay';
import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { VIEWERS } from '../roles.ts';

export type FiguredRun = Selectable<SaasPayTables['payRuns']>;

export interface DateRange {
  readonly from: Day | null;
  readonly to: Day | null;
}

export interface RunChoice extends DateRange {
  readonly type: RunType;
  /** When given, the rest is not looked at. */
  readonly run: number | null;
}

export const isWithin = (day: Day, { from, to }: DateRange): boolean =>
  day >= (from ?? day) && day <= (to ?? day);

/** The runs that have figures, the latest pay period first. */
export function figuredRuns({ db, actor }: Context): Promise<FiguredRun[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('payRuns')
    .selectAll()
    .where('status', 'in', ['waiting', 'verified', 'finalized'])
    .orderBy('periodEnd', 'desc')
    .orderBy('id', 'desc')
    .execute();
}

/** Of the type asked for, the run whose period ends last within the range. */
export async function chosenRun(context: Context, choice: RunChoice): Promise<FiguredRun | undefined> {
  const runs = await figuredRuns(context);
  if (choice.run === null)
    return runs.find((run) => run.type === choice.type && isWithin(run.periodEnd, choice));
  return (
    runs.find((run) => run.id === choice.run) ?? refuse(`Payroll run ${choice.run} has not been run`, 'run')
  );
}
