// A run as it was figured, for its verifier, exports and reports. Only the totals to date count its later backouts.
import type { Row } from '#db/rows';
import type { PaymentRow, SaasPayTables, LineKind, RunType, TaxCode } from '#db/tables/saas-pay';
import { inBatchesOf } from '#values/batches';
import type { Explanation } from '#values/explanation';
import { type Cents, cents, formatMoney, minus, plus, sum, sumOf } from '#values/hundredths';
import { Packed } from '#values/packed';
import { quarterOf } from '#values/quarter';
import { type Actor, hasRole, requireRole } from '../../access/actor.ts';
import { mayApprove } from '../../access/approval.ts';
import { EVERYTHING } from '../../records/search.ts';
import type { Context } from '../../site/context.ts';
import { checksOfPayments } from '../checks/register/store.ts';
import type { PayLine } from '../pay/basis.ts';
import { idsOf, type DateRange, isWithin } from '../queries.ts';
import type { StudentHeading } from '../records/corps-students.ts';
import { SAAS_APPROVAL, SUBMITTERS, VIEWERS } from '../roles.ts';
import type { CenterAmount } from '../staging/center-totals.ts';
import { currentOf, lastFinalized, requireStaged, type Run, unfinishedRuns, basisOf } from './runs.ts';
import { type Day, monthOf } from '#values/day';
import { groupBy, sortedBy } from '#values/groups';
import { refuse } from '#values/refusal';
import { totalAmount } from '../types.ts';
import { totalsOutsideRuns } from '../wages/centers-to-date.ts';
import { titleOf } from '../wages/year-to-date.ts';

const PAYMENTS_AT_ONCE = 500;

export async function* paymentsOfRun(
  context: Context,
  run: Run,
): AsyncGenerator<PaymentRow & { checkNumber: number | null }> {
  requireRole(context.actor, VIEWERS);
  const all = context.db
    .selectFrom('payments')
    .selectAll()
    .where('runId', '=', run.id)
    .where('reversesId', 'is', null)
    .orderBy('studentId')
    .orderBy('id');
  for (const payments of inBatchesOf(PAYMENTS_AT_ONCE, await Packed.from(all.stream()))) {
    const checks = await checksOfPayments(
      context,
      idsOf(payments.filter(({ method }) => method === 'check')),
    );
    for (const payment of payments) yield { ...payment, checkNumber: checks.get(payment.id)?.number ?? null };
  }
}

type LineTotal = Pick<PayLine, 'code' | 'kind' | 'amount'> & { readonly studentId: string };

/** One for each student, kind and code that comes to anything. Paydue is no line of the pay, and stands on the payment. */
export async function* linesOfRun({ db, actor }: Context, run: Run): AsyncGenerator<LineTotal> {
  requireRole(actor, VIEWERS);
  const lines = db
    .selectFrom('payments')
    .innerJoin('payLines', 'paymentId', 'payments.id')
    .select(['studentId', 'code', 'kind', ({ fn }) => fn.sum<Cents>('amount').as('amount')])
    .where('runId', '=', run.id)
    .where('reversesId', 'is', null)
    .where('kind', '<>', 'paydue')
    .groupBy(['studentId', 'kind', 'code'])
    .orderBy('studentId')
    .orderBy(({ fn }) => fn.min('line'))
    .orderBy('kind')
    .orderBy('code')
    .stream();
  for await (const line of lines) if (line.amount !== 0) yield line;
}

export function transfersOfRun({ db, actor }: Context, run: Run): Promise<SaasPayTables['transfers'][]> {
  requireRole(actor, VIEWERS);
  return db.selectFrom('transfers').selectAll().where('runId', '=', run.id).orderBy('center').execute();
}

export function exceptionsOfRun(
  { db, actor }: Context,
  run: Pick<Run, 'id'>,
  { offset, limit } = EVERYTHING,
): Promise<(Row<'payExceptions'> & { ssn: string | null })[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('payExceptions')
    .leftJoin('corpsStudents', 'corpsStudents.studentId', 'payExceptions.studentId')
    .selectAll('payExceptions')
    .select('ssn')
    .where('runId', '=', run.id)
    .where('line', '>', offset)
    .orderBy('line')
    .limit(limit)
    .execute();
}

/** For those who sign the run: the first `most` exceptions about where its money goes, and a count of the rest. */
export async function redirectionsOfRun(
  { db, actor }: Context,
  run: Pick<Run, 'id'>,
  most: number,
): Promise<string[]> {
  requireRole(actor, VIEWERS);
  const all = db.selectFrom('payExceptions').where('runId', '=', run.id).where('redirects', '=', 1);
  const first = await all.select('cause').orderBy('line').limit(most).execute();
  const { count } = await all.select(({ fn }) => fn.countAll<number>().as('count')).executeTakeFirstOrThrow();
  const rest = `${count - most} more like these are among the run's exceptions`;
  return [...first.map(({ cause }) => cause), ...(count > most ? [rest] : [])];
}

interface RunSummary extends Pick<PaymentRow, 'gross' | 'deductions' | 'paydue' | 'paid'> {
  readonly payments: number;
  readonly negative: Cents;
  readonly exceptions: number;
}

export async function summaryOfRun({ db, actor }: Context, run: Pick<Run, 'id'>): Promise<RunSummary> {
  requireRole(actor, VIEWERS);
  const centers = await db.selectFrom('centerPay').selectAll().where('runId', '=', run.id).execute();
  const last = await db
    .selectFrom('payExceptions')
    .select('line')
    .where('runId', '=', run.id)
    .orderBy('line', 'desc')
    .limit(1)
    .executeTakeFirst();
  const total = (...names: CenterAmount[]): Cents =>
    sum(centers.flatMap((center) => names.map((name) => center[name])));
  return {
    payments: centers.reduce((count, center) => count + center.students, 0),
    gross: total('gross'),
    deductions: total('deductions'),
    paydue: total('paydueCash', 'paydueCheck'),
    paid: total('positiveCash', 'positiveCheck'),
    negative: total('negativeCash', 'negativeCheck'),
    exceptions: last?.line ?? 0,
  };
}

/** What this actor may sign a figured run for. Nothing, when it is someone else's turn. */
export function signingOf(actor: Actor, { status, verifiedBy }: Run): 'verify' | 'finalize' | undefined {
  if (status === 'waiting') return hasRole(actor, SUBMITTERS) ? 'verify' : undefined;
  return status === 'verified' && mayApprove(actor, SAAS_APPROVAL, { submittedBy: verifiedBy })
    ? 'finalize'
    : undefined;
}

export interface PayrollStatus {
  readonly runs: readonly Run[];
  readonly current: Run | undefined;
  /** Once the current run has been figured. */
  readonly summary: RunSummary | undefined;
  readonly last: Run | undefined;
}

export async function payrollStatus(context: Context): Promise<PayrollStatus> {
  requireRole(context.actor, VIEWERS);
  const runs = await unfinishedRuns(context);
  const current = currentOf(runs);
  const summary = current && current.status !== 'running' ? await summaryOfRun(context, current) : undefined;
  return { runs, current, summary, last: await lastFinalized(context.db) };
}

export interface StagedRun {
  readonly run: Run;
  readonly summary: RunSummary;
  readonly signing: ReturnType<typeof signingOf>;
}

export async function stagedRun(context: Context): Promise<StagedRun> {
  const run = requireStaged(await unfinishedRuns(context));
  return { run, summary: await summaryOfRun(context, run), signing: signingOf(context.actor, run) };
}

export function spotChecksOf(
  { db, actor }: Context,
  run: Run,
): Promise<(SaasPayTables['spotChecks'] & StudentHeading)[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('spotChecks')
    .innerJoin('corpsStudents', 'corpsStudents.studentId', 'spotChecks.studentId')
    .selectAll('spotChecks')
    .select(['ssn', 'lastName', 'firstName'])
    .where('runId', '=', run.id)
    .orderBy('line')
    .execute();
}

/** Against the last finalized run of the type, largest first. */
export async function changesByStudent(
  { db, actor }: Context,
  run: Run,
): Promise<(SaasPayTables['netChanges'] & StudentHeading & { change: Cents })[]> {
  requireRole(actor, VIEWERS);
  const changes = await db
    .selectFrom('netChanges')
    .innerJoin('corpsStudents', 'corpsStudents.studentId', 'netChanges.studentId')
    .selectAll('netChanges')
    .select(['ssn', 'lastName', 'firstName'])
    .where('runId', '=', run.id)
    .orderBy('line')
    .execute();
  return changes.map((each) => ({ ...each, change: cents((each.net ?? 0) - (each.lastNet ?? 0)) }));
}

interface CenterChange {
  readonly center: string;
  readonly centerName: string;
  readonly lastStudents: number;
  readonly students: number;
  readonly lastPaid: Cents;
  readonly paid: Cents;
  readonly change: Cents;
}

/** Against the last finalized run of the type, largest first. */
export async function changesByCenter(context: Context, run: Run): Promise<CenterChange[]> {
  requireRole(context.actor, VIEWERS);
  const last = await lastFinalized(context.db, run.type);
  const [before, now] = [last ? await payByCenter(context, last) : [], await payByCenter(context, run)];
  const names = new Map([...before, ...now].map((each) => [each.center, each.centerName]));
  const changes = [...names].map(([center, centerName]) => {
    const [old, own] = [before, now].map((centers) => centers.find((each) => each.center === center));
    const [lastPaid = cents(0), paid = cents(0)] = [old, own].map(
      (each) => each && plus(each.positiveCash, each.positiveCheck),
    );
    const [lastStudents, students] = [old?.students ?? 0, own?.students ?? 0];
    return { center, centerName, lastStudents, students, lastPaid, paid, change: minus(paid, lastPaid) };
  });
  return changes.sort((first, second) => Math.abs(second.change) - Math.abs(first.change));
}

export function explainRunTotals({ gross, deductions, paydue, paid, negative }: RunSummary): Explanation {
  return [
    `Gross ${formatMoney(gross)} - deductions ${formatMoney(deductions)} + paydue ${formatMoney(paydue)}`,
    `= positive nets ${formatMoney(paid)} + negative nets ${formatMoney(negative)}`,
  ];
}

export interface RunChoice extends DateRange {
  readonly type: RunType;
  /** When given, the rest is not looked at. */
  readonly run: number | null;
}

/** The runs that have figures, the latest pay period first. */
export function figuredRuns({ db, actor }: Context): Promise<Run[]> {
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
export async function chosenRun(context: Context, choice: RunChoice): Promise<Run | undefined> {
  const runs = await figuredRuns(context);
  if (choice.run === null)
    return runs.find((run) => run.type === choice.type && isWithin(run.periodEnd, choice));
  return (
    runs.find((run) => run.id === choice.run) ?? refuse(`Payroll run ${choice.run} has not been run`, 'run')
  );
}

interface CenterHeading {
  readonly centerName: string;
  readonly centerType: 'CONTRACT' | 'CCC';
}

export type CenterPayAndTaxes = SaasPayTables['centerPay'] &
  CenterHeading &
  Readonly<Record<'fit' | 'med' | 'soc' | 'employerMed' | 'employerSoc', Cents>>;
type CenterTransfer = SaasPayTables['transfers'] & CenterHeading;

const CENTER_HEADING = ['name as centerName', 'type as centerType'] as const;

/** A run's pay and taxes by center, as it was figured. */
export async function payByCenter({ db }: Context, run: Run): Promise<CenterPayAndTaxes[]> {
  const centers = await db
    .selectFrom('centerPay')
    .innerJoin('centers', 'centers.center', 'centerPay.center')
    .selectAll('centerPay')
    .select(CENTER_HEADING)
    .where('runId', '=', run.id)
    .orderBy('centerPay.center')
    .execute();
  const totals = groupBy(
    await db.selectFrom('payTotals').selectAll().where('runId', '=', run.id).execute(),
    (total) => total.center,
  );
  return centers.map((pay) => {
    const tax = (kind: 'tax' | 'employer', code: TaxCode): Cents =>
      totalAmount(
        (totals.get(pay.center) ?? []).filter((total) => total.kind === kind && total.code === code),
      );
    return {
      ...pay,
      fit: tax('tax', 'FIT'),
      med: tax('tax', 'MED'),
      soc: tax('tax', 'SOC'),
      employerMed: tax('employer', 'MED'),
      employerSoc: tax('employer', 'SOC'),
    };
  });
}

/** Only a Regular run has any. */
export function transfersByCenter({ db }: Context, run: Run): Promise<CenterTransfer[]> {
  return db
    .selectFrom('transfers')
    .innerJoin('centers', 'centers.center', 'transfers.center')
    .selectAll('transfers')
    .select(CENTER_HEADING)
    .where('runId', '=', run.id)
    .orderBy('transfers.center')
    .execute();
}

/** The first bracket's rate that the run was figured with, in hundredths of a percent. */
export function basicRate(run: Run, type: 'SOC' | 'MED'): number | undefined {
  return basisOf(run)?.taxes.find((tax) => tax.type === type && tax.threshold === 0)?.rate;
}

type ToDate = Readonly<Record<'current' | 'month' | 'quarter' | 'year', Cents>>;

export interface CodeTotal extends ToDate, CenterHeading {
  readonly center: string;
  readonly code: string;
  readonly description: string;
}

/** Allotment runs pay allottees what other runs book as the students' earnings, so the two are never added. */
async function runsOfYearThrough(context: Context, run: Run): Promise<Run[]> {
  return (await figuredRuns(context)).filter(
    (other) =>
      other.id === run.id ||
      (other.status === 'finalized' &&
        other.taxYear === run.taxYear &&
        other.effectiveDate <= run.effectiveDate &&
        (other.type === 'allotment') === (run.type === 'allotment')),
  );
}

/** By center and code: the run as it was figured, and the totals through its pay date, less backouts. */
export async function totalsToDate(
  context: Context,
  run: Run,
  kinds: readonly LineKind[],
): Promise<CodeTotal[]> {
  const { db } = context;
  const runs = await runsOfYearThrough(context, run);
  const inSame = (periodOf: (day: Day) => number): number[] =>
    idsOf(runs.filter((each) => periodOf(each.effectiveDate) === periodOf(run.effectiveDate)));
  const [inYear, inQuarter, inMonth] = [idsOf(runs), inSame(quarterOf), inSame(monthOf)];

  const figured = await db
    .selectFrom('payTotals')
    .innerJoin('centers', 'centers.center', 'payTotals.center')
    .select(['runId', 'centers.center', ...CENTER_HEADING, 'code', 'amount'])
    .where('runId', 'in', inYear)
    .where('kind', 'in', kinds)
    .execute();
  const backouts = await db
    .selectFrom('payments')
    .innerJoin('payLines', 'paymentId', 'payments.id')
    .select(['runId', 'center', 'code', 'amount'])
    .where('backoutDate', '>=', `${run.taxYear - 1}-01-01` as Day)
    .where('kind', 'in', kinds)
    .execute();
  const keyOf = (row: { center: string; code: string }): string => `${row.center} ${row.code}`;
  const backedOut = groupBy(backouts, keyOf);
  const outside = (await totalsOutsideRuns(db, run)).filter(({ kind }) => kinds.includes(kind));
  const [ofRuns, ofOthers] = [groupBy(figured, keyOf), groupBy(outside, keyOf)];

  const totals = Array.from(groupBy([...figured, ...outside], keyOf), ([key, [first]]) => {
    const { center, centerName, centerType, code } = first;
    const [rows, others] = [ofRuns.get(key) ?? [], ofOthers.get(key) ?? []];
    const net = [...rows, ...(backedOut.get(key) ?? [])];
    const over = (amounts: typeof net, ids: readonly number[]): Cents =>
      totalAmount(amounts.filter((row) => ids.includes(row.runId)));
    return {
      center,
      centerName,
      centerType,
      code,
      description: titleOf(code),
      current: over(rows, [run.id]),
      month: plus(
        over(net, inMonth),
        sumOf(others, ({ month }) => month),
      ),
      quarter: plus(
        over(net, inQuarter),
        sumOf(others, ({ quarter }) => quarter),
      ),
      year: plus(over(net, inYear), totalAmount(others)),
    };
  });
  return sortedBy(totals, (total) => [total.center, total.code]);
}
