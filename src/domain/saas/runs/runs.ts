import type { Selectable, SelectQueryBuilder } from 'kysely';
import type { Db } from '#db/store';
import type { Tables } from '#db/tables';
import type { RunType, SaasPayTables } from '#db/tables/saas-pay';
import { refuse } from '#values/refusal';
import { type Actor, requireRole } from '../../access/actor.ts';
import type { Change, Context, Site } from '../../site/context.ts';
import { giveWay } from '../../site/give-way.ts';
import type { Basis } from '../pay/basis.ts';
import { idsOf } from '../queries.ts';
import { studentIdsOf } from '../records/corps-students.ts';
import { VIEWERS } from '../roles.ts';
import { runTypeTitle } from '../types.ts';

export type Run = Selectable<SaasPayTables['payRuns']>;

export const STATUS_TITLES: Readonly<Record<Run['status'], string>> = {
  scheduled: 'Scheduled',
  running: 'Running',
  waiting: 'Waiting for verification',
  verified: 'Verified',
  finalized: 'Finalized',
};

/** What a run is set to when it is aborted, fails or dies. */
export const AS_SCHEDULED = {
  status: 'scheduled',
  presence: null,
  step: null,
  percent: 0,
  outdated: 0,
  verifiedBy: null,
} as const;

const DIED = 'Its process ended before it was done. Nothing was paid';

/** `Regular 2026-01-03 to 2026-01-16` */
export const describeRun = (run: Pick<Run, 'type' | 'periodBegin' | 'periodEnd'>): string =>
  `${runTypeTitle(run.type)} ${run.periodBegin} to ${run.periodEnd}`;

export const runRecord = ({ id }: Pick<Run, 'id'>): string => `payroll run ${id}`;

export const basisOf = (run: Pick<Run, 'basis'>): Basis | undefined =>
  run.basis === null ? undefined : (JSON.parse(run.basis) as Basis);

/** In the order in which they will run, the one under way first. One whose process died is Scheduled again. */
export async function unfinishedRuns(context: Context): Promise<Run[]> {
  const stored = await context.db
    .selectFrom('payRuns')
    .selectAll()
    .where('status', 'in', ['scheduled', 'running', 'waiting', 'verified'])
    .orderBy('runDate')
    .orderBy('id')
    .execute();
  const runs: Run[] = [];
  for (const run of stored) {
    const died = run.status === 'running' && !(await context.presences.has(run.presence ?? ''));
    runs.push(died ? { ...run, ...AS_SCHEDULED, failure: DIED } : run);
  }
  return [
    ...runs.filter((run) => run.status !== 'scheduled'),
    ...runs.filter((run) => run.status === 'scheduled'),
  ];
}

/** As `unfinishedRuns`, and stores what it found of a run that died. */
export async function runsToChange(change: Change): Promise<Run[]> {
  const runs = await unfinishedRuns(change);
  for (const { id } of runs.filter((run) => run.status === 'scheduled')) {
    await change.db
      .updateTable('payRuns')
      .set({ ...AS_SCHEDULED, failure: DIED })
      .where('id', '=', id)
      .where('status', '=', 'running')
      .execute();
  }
  return runs;
}

/** The run that is running, or waits to be verified or finalized. */
export const currentOf = (runs: readonly Run[]): Run | undefined =>
  runs.find((run) => run.status !== 'scheduled');

/** The current run, once it has been figured. */
export function requireStaged(runs: readonly Run[]): Run {
  const run =
    currentOf(runs) ?? refuse('Payroll is not running: every run is either finalized or still scheduled');
  return run.status === 'running' ? refuse(`Run ${run.id} is still running`) : run;
}

export const finalizedRuns = (db: Db): SelectQueryBuilder<Tables, 'payRuns', Run> =>
  db.selectFrom('payRuns').selectAll().where('status', '=', 'finalized');

export const runNumbered = (db: Db, id: number): Promise<Run> =>
  db.selectFrom('payRuns').selectAll().where('id', '=', id).executeTakeFirstOrThrow();

export function updateRun({ db }: Change, id: number, values: Partial<Run>): Promise<Run> {
  return db.updateTable('payRuns').set(values).where('id', '=', id).returningAll().executeTakeFirstOrThrow();
}

/** In order. */
export async function studentsOfRun(db: Db, { id }: Run): Promise<string[]> {
  const payments = db.selectFrom('payments').select('studentId').where('runId', '=', id);
  return studentIdsOf(await payments.orderBy('studentId').execute());
}

export function lastFinalized(db: Db, type?: RunType): Promise<Run | undefined> {
  const runs = finalizedRuns(db);
  const ordered = type
    ? runs.where('type', '=', type).orderBy('periodEnd', 'desc')
    : runs.orderBy('sequence', 'desc');
  return ordered.limit(1).executeTakeFirst();
}

/** A run that has figures: the one with that number, or else the one that was figured last. */
export async function figuredRun(context: Context, id?: number): Promise<Run | undefined> {
  requireRole(context.actor, VIEWERS);
  const current = currentOf(await unfinishedRuns(context));
  const staged = current?.status === 'running' ? undefined : current;
  if (id === undefined) return staged ?? lastFinalized(context.db);
  if (staged?.id === id) return staged;
  const run = await context.db.selectFrom('payRuns').selectAll().where('id', '=', id).executeTakeFirst();
  if (!run) refuse(`There is no run ${id}. See "greenbar payroll status"`, 'run');
  return run.status === 'finalized' ? run : refuse(`Run ${id} has not been figured yet`, 'run');
}

export async function allRuns(context: Context): Promise<Run[]> {
  requireRole(context.actor, VIEWERS);
  const finalized = await finalizedRuns(context.db).orderBy('sequence').execute();
  return [...finalized, ...(await unfinishedRuns(context))];
}

const PAYMENTS_A_COMMIT = 1000;
const SUMMARIES = [
  'payTotals',
  'centerPay',
  'transfers',
  'transferItems',
  'deposits',
  'payExceptions',
  'spotChecks',
  'netChanges',
] as const;

/** Gives whether any payments are left. It stops if another process has taken the run. */
async function discardSome({ db }: Change, runId: number, presence: string | null): Promise<boolean> {
  const run = await db
    .selectFrom('payRuns')
    .select(['status', 'presence'])
    .where('id', '=', runId)
    .executeTakeFirst();
  if (run?.presence !== presence || run.status !== (presence === null ? 'scheduled' : 'running'))
    return false;
  const some = await db
    .selectFrom('payments')
    .select('id')
    .where('runId', '=', runId)
    .limit(PAYMENTS_A_COMMIT)
    .execute();
  const ids = idsOf(some);
  if (ids.length > 0) {
    await db.deleteFrom('payLines').where('paymentId', 'in', ids).execute();
    await db.deleteFrom('payments').where('id', 'in', ids).execute();
  }
  if (ids.length === PAYMENTS_A_COMMIT) return true;
  for (const table of SUMMARIES) await db.deleteFrom(table).where('runId', '=', runId).execute();
  return false;
}

/** Removes what was figured for a run that is Scheduled, or that `presence` is running, in short transactions. */
export async function discardFigures(
  site: Site,
  actor: Actor,
  runId: number,
  presence: string | null = null,
): Promise<void> {
  while (await site.change(actor, (change) => discardSome(change, runId, presence))) await giveWay();
}
