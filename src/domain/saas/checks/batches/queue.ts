// What waits to be printed, and the checks that a batch of it would hold before they have numbers.
import { type Expression, type ExpressionBuilder, sql, type SqlBool } from 'kysely';
import { inBatches } from '#db/statements';
import type { Tables } from '#db/tables';
import type { BatchKind, CheckFace, CheckType } from '#db/tables/saas-checks';
import type { PaymentRow, RunType } from '#db/tables/saas-pay';
import { addDays, type Day, earlier, later, shortDay } from '#values/day';
import { type Cents, cents } from '#values/hundredths';
import { requireRole } from '../../../access/actor.ts';
import type { Context } from '../../../site/context.ts';
import { payeesOf } from '../../payee.ts';
import { idsOf, isWithin } from '../../queries.ts';
import { VIEWERS } from '../../roles.ts';
import type { Run } from '../../runs/runs.ts';
import { runTypeTitle, totalAmount } from '../../types.ts';
import { daysOfYear, type PayDays } from '../../wages/paid.ts';
import { type CheckFilter, payeePart } from '../register/search.ts';
import { checksNumbered, payeeKeyOf, type RegisterCheck } from '../register/store.ts';
import { type CheckBatch, type CheckRequest, faceOf } from '../types.ts';
import { proposedNumber } from './numbers.ts';
import { isPrintable, withLatinPayees } from './latin-spelling.ts';

interface WaitingRun extends Pick<
  Run,
  'id' | 'type' | 'periodBegin' | 'periodEnd' | 'effectiveDate' | 'taxYear'
> {
  /** Its batch was printed, and only held checks are left. */
  readonly printed: boolean;
}

interface QueuedReissue extends RegisterCheck {
  readonly request: CheckRequest;
}

type OwedPayment = Pick<PaymentRow, 'id' | 'studentId' | 'paid'>;

const runTypeOf = (type: Exclude<CheckType, 'Manual'>): RunType => type.toLowerCase() as RunType;

type Method = 'check' | 'statement';

/** Pay by check, or statements, less what was backed out. */
function isOwed(where: ExpressionBuilder<Tables, 'payments'>, method: Method): Expression<SqlBool> {
  const backout = where
    .selectFrom('payments as backout')
    .select('backout.id')
    .whereRef('backout.reversesId', '=', 'payments.id');
  return where.and([
    where('method', '=', sql.lit(method)),
    where('payments.reversesId', 'is', null),
    where('paid', method === 'check' ? '>' : '=', cents(0)),
    where.not(where.exists(backout)),
  ]);
}

/** In the order in which they are handed out. */
export function owedPayments({ db }: Context, runId: number, method: Method): Promise<OwedPayment[]> {
  return db
    .selectFrom('payments')
    .select(['id', 'studentId', 'paid'])
    .where('runId', '=', runId)
    .where((where) => isOwed(where, method))
    .orderBy('center')
    .orderBy('studentId')
    .orderBy('id')
    .execute();
}

/** Finalized runs with something to print, the oldest first. */
export async function runsToPrint({ db }: Context): Promise<WaitingRun[]> {
  const runs = await db
    .selectFrom('payRuns')
    .leftJoin('checkBatches', 'checkBatches.runId', 'payRuns.id')
    .select([
      'payRuns.id',
      'type',
      'periodBegin',
      'periodEnd',
      'effectiveDate',
      'taxYear',
      'checkBatches.id as batchId',
    ])
    .where('status', '=', 'finalized')
    .where((run) => {
      const payments = run
        .selectFrom('payments')
        .select('payments.id')
        .whereRef('payments.runId', '=', 'payRuns.id');
      const owes = (method: Method): Expression<SqlBool> =>
        run.exists(payments.where((where) => isOwed(where, method)));
      const held = run
        .selectFrom('heldChecks')
        .select('paymentId')
        .whereRef('heldChecks.runId', '=', 'payRuns.id')
        .where('heldChecks.batchId', 'is', null)
        .where(({ not, exists, selectFrom }) =>
          not(exists(selectFrom('payments').select('payments.id').whereRef('reversesId', '=', 'paymentId'))),
        );
      const unprinted = run('checkBatches.id', 'is', null).and(
        run.or([owes('check'), run('type', '=', 'termination').and(owes('statement'))]),
      );
      return run.or([unprinted, run.exists(held)]);
    })
    .orderBy('periodEnd')
    .orderBy('payRuns.id')
    .execute();
  return runs.map(({ batchId, ...run }) => ({ ...run, printed: batchId !== null }));
}

async function heldPaymentIds({ db }: Context, runId: number): Promise<Set<number>> {
  const held = db.selectFrom('heldChecks').select('paymentId').where('runId', '=', runId);
  return new Set((await held.where('batchId', 'is', null).execute()).map(({ paymentId }) => paymentId));
}

export function approvedRequests(
  { db, actor }: Context,
  kind: 'reissue' | 'manual',
): Promise<CheckRequest[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('checkRequests')
    .selectAll()
    .where('stage', '=', 'approved')
    .where('kind', '=', kind)
    .orderBy('id')
    .execute();
}

/** The check types that SA.CP.DB has something to print of, the longest waiting first. */
export async function typesToPrint(context: Context): Promise<string[]> {
  const types = new Set((await runsToPrint(context)).map(({ type }) => runTypeTitle(type)));
  return [...types, ...((await approvedRequests(context, 'manual')).length > 0 ? ['Manual'] : [])];
}

export async function nothingToPrint(context: Context, kind: BatchKind): Promise<string> {
  const empty = `There is nothing in the queue for ${kind} checks`;
  if (kind === 'Reissue') return `${empty}. See SA.RI`;
  const [other] = await typesToPrint(context);
  if (other) return `${empty}. ${other} checks wait`;
  return `${empty}. ${kind === 'Manual' ? 'SA.CP.MC approves them' : 'No finalized run waits'}`;
}

export type ReissueFilter = Pick<CheckFilter, 'payee' | 'type' | 'amount'>;

/** In order of request. */
export async function queuedReissues(
  context: Context,
  { payee, type, amount }: ReissueFilter = {},
): Promise<QueuedReissue[]> {
  const part = payee ? payeePart(payee) : '';
  const numbers = (await approvedRequests(context, 'reissue')).flatMap(({ number }) => number ?? []);
  return (await checksNumbered(context, numbers))
    .filter((check): check is QueuedReissue => check.request !== undefined)
    .filter((check) => [check.payeeKey, payeeKeyOf(check.request.payee)].some((key) => key.includes(part)))
    .filter((check) => check.type === (type ?? check.type))
    .filter((check) => check.amount === (amount ?? check.amount))
    .sort((first, second) => first.request.id - second.request.id);
}

/** Their checks have numbers, but a crash or a wrong setting kept them from being printed. */
export function unfinishedBatches({ db }: Context): Promise<CheckBatch[]> {
  return db.selectFrom('checkBatches').selectAll().where('finished', '=', sql.lit(0)).orderBy('id').execute();
}

const DAYS_AHEAD = 7;

export interface BatchOrder extends ReissueFilter {
  readonly kind: CheckType | 'Reissue';
  readonly checkDate?: Day | null;
  readonly firstNumber?: number | null;
}

export interface DraftCheck extends CheckFace {
  readonly type: CheckType;
  readonly paymentId?: number | null;
  readonly request?: CheckRequest | undefined;
  readonly replaced?: RegisterCheck;
}

/** What a batch would hold if it were printed now. */
interface Queue {
  readonly run: WaitingRun | undefined;
  readonly drafts: readonly DraftCheck[];
  /** Left out until their payee or address has a Latin spelling. */
  readonly held: readonly DraftCheck[];
  readonly total: Cents;
  readonly statements: number;
  readonly earliest: Day;
  readonly latest: Day;
  readonly checkDate: Day;
  readonly firstNumber: number | null;
}

async function payDrafts(context: Context, type: CheckType, run: WaitingRun): Promise<DraftCheck[]> {
  const held = await heldPaymentIds(context, run.id);
  const payments = (await owedPayments(context, run.id, 'check')).filter(
    ({ id }) => !run.printed || held.has(id),
  );
  const period = `${type} pay ${shortDay(run.periodBegin)}-${shortDay(run.periodEnd)}`;
  const drafts: DraftCheck[] = [];
  for (const some of inBatches(payments)) {
    const payees = await payeesOf(context, idsOf(some));
    for (const { id, studentId, paid } of some) {
      const payee = payees.get(id);
      if (!payee) throw new Error(`Payment ${id} has no payee`);
      const memo = payee.agency ? `${period}, through ${payee.agency}` : period;
      const { address1, address2, city, state, zip } = payee;
      drafts.push({
        payee: payee.name,
        address1,
        address2,
        city,
        state,
        zip,
        studentId,
        amount: paid,
        memo,
        type,
        paymentId: id,
      });
    }
  }
  return drafts;
}

async function requestDrafts(context: Context, order: BatchOrder): Promise<DraftCheck[]> {
  if (order.kind === 'Manual') {
    const requests = await approvedRequests(context, 'manual');
    return requests.map((request) => ({ ...request, type: 'Manual', request }));
  }
  const ready = (await queuedReissues(context, order)).filter(({ frozenBy }) => frozenBy === undefined);
  return ready.map((check) => ({
    ...check,
    ...faceOf(check.request),
    replaced: check,
  }));
}

type Contents = Pick<Queue, 'run' | 'drafts' | 'held' | 'statements'>;

function contentsOf(all: readonly DraftCheck[], run?: WaitingRun, statements = 0): Contents {
  const held = all.filter((draft) => !isPrintable(draft));
  return { run, statements, drafts: all.filter(isPrintable), held };
}

/** The week from the period's end, stretched to take in the pay date. */
const daysAroundPay = ({ periodEnd, effectiveDate }: WaitingRun): PayDays => ({
  from: earlier(periodEnd, effectiveDate),
  to: later(addDays(periodEnd, DAYS_AHEAD), effectiveDate),
});

function checkDates(
  run: WaitingRun | undefined,
  today: Day,
): Pick<Queue, 'earliest' | 'latest' | 'checkDate'> {
  if (!run) return { earliest: today, latest: addDays(today, DAYS_AHEAD), checkDate: today };
  const [days, year] = [daysAroundPay(run), daysOfYear(run.taxYear)];
  const [earliest, latest] = [later(days.from, year.from), earlier(days.to, year.to)];
  // A check that was held may bear the day on which it is printed, as a replacement does.
  if (run.printed && today > latest) return { earliest, latest: today, checkDate: today };
  return { earliest, latest, checkDate: run.effectiveDate };
}

/** Takes the waiting run that the check date belongs to, or else the oldest. A run with only held checks left comes last. */
async function payrollContents(
  context: Context,
  kind: Exclude<CheckType, 'Manual'>,
  checkDate: Day | null | undefined,
): Promise<Contents> {
  const runs = (await runsToPrint(context)).filter(({ type }) => type === runTypeOf(kind));
  const dated = runs.filter((run) => checkDate && isWithin(checkDate, daysAroundPay(run)));
  let allHeld: Contents | undefined;
  for (const run of dated.length > 0 ? dated : runs) {
    const hasStatements = run.type === 'termination' && !run.printed;
    const statements = hasStatements ? await owedPayments(context, run.id, 'statement') : [];
    const contents = contentsOf(await payDrafts(context, kind, run), run, statements.length);
    if (contents.drafts.length + contents.statements > 0) return contents;
    allHeld ??= contents;
  }
  return allHeld ?? contentsOf([]);
}

export async function queueFor(context: Context, order: BatchOrder): Promise<Queue> {
  requireRole(context.actor, VIEWERS);
  const { kind } = order;
  const contents =
    kind === 'Manual' || kind === 'Reissue'
      ? contentsOf(await withLatinPayees(context, await requestDrafts(context, order)))
      : await payrollContents(context, kind, order.checkDate);
  const { run, drafts } = contents;
  return {
    ...contents,
    ...checkDates(run, context.now.day),
    total: totalAmount(drafts),
    firstNumber: await proposedNumber(context, drafts.length),
  };
}
