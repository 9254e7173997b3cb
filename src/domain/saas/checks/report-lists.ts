// What the check reports list.
import { sql } from 'kysely';
import type { CheckType } from '#db/tables/saas-checks';
import { inBatchesOf } from '#values/batches';
import type { Day } from '#values/day';
import { Packed } from '#values/packed';
import { flatMapped, type Rows } from '#values/rows';
import type { Context } from '../../site/context.ts';
import { payeesOf } from '../payee.ts';
import { type DateRange, idsOf, isWithin, paymentIdsOf, within } from '../queries.ts';
import { requireCorpsStudent } from '../records/corps-students.ts';
import { finalizedRuns } from '../runs/runs.ts';
import { batchNumbered, inBatch } from './batches/contents.ts';
import { approvedRequests, owedPayments, queuedReissues } from './batches/queue.ts';
import { checkNumbered } from './register/store.ts';
import type { CheckBatch, Check, CheckRequest } from './types.ts';
import { type ListedCheck, listedChecks } from './checks-by-date.ts';

/** With none of these, the latest payroll. */
export interface Selection extends DateRange {
  readonly run: number | null;
  readonly batch: number | null;
}

async function selectedBatches(
  context: Context,
  types: readonly CheckType[],
  wanted: Selection,
): Promise<CheckBatch[]> {
  const { db } = context;
  const { from, to, run, batch } = wanted;
  if (batch) return [await batchNumbered(context, batch)];
  const batches = db.selectFrom('checkBatches').selectAll().where('kind', 'in', types);
  const ofRuns = (ids: readonly number[]): Promise<CheckBatch[]> => {
    const later = db.selectFrom('heldChecks').select('batchId').where('heldChecks.runId', 'in', ids);
    return batches.where((where) => where('runId', 'in', ids).or('id', 'in', later)).execute();
  };
  if (run) return ofRuns([run]);
  if (from || to)
    return batches
      .where(within('checkDate', wanted))
      .orderBy('kind')
      .orderBy('checkDate')
      .orderBy('id')
      .execute();
  if (types.includes('Manual')) return batches.orderBy('id', 'desc').limit(1).execute();
  const runs = await finalizedRuns(db).orderBy('periodEnd', 'desc').execute();
  const own = runs.filter(({ type }) => types.some((each) => each.toLowerCase() === type));
  return ofRuns(idsOf(own.filter(({ periodEnd }) => periodEnd === own[0]?.periodEnd)));
}

/** Checks as first issued, with each spoiled one replaced by its new print. A range of dates includes imported checks. */
export async function issuedChecks(
  context: Context,
  types: readonly CheckType[],
  wanted: Selection,
): Promise<Rows<ListedCheck>> {
  if (wanted.batch) return Packed.from(inBatch(context, await batchNumbered(context, wanted.batch)).stream());
  const byDate = !wanted.run && (wanted.from ?? wanted.to) !== null;
  const batches = byDate ? [] : await selectedBatches(context, types, wanted);
  const days = batches.map(({ checkDate }) => checkDate).sort();
  if (!byDate && batches.length === 0) return [];
  const range = byDate ? wanted : { from: days[0] ?? null, to: days.at(-1) ?? null };
  const dated = listedChecks(context).where(within('issueDate', range)).where('checks.type', 'in', types);
  const isChosen = (check: Pick<Check, 'replaces' | 'batchId'>): boolean =>
    check.replaces === null && (byDate || batches.some(({ id }) => id === check.batchId));
  const spoiled = context.db.selectFrom('checkBatches').select('id').where('kind', '=', 'Spoiled');
  const newPrints = dated.where('batchId', 'in', spoiled);
  const originals = dated.where('checks.number', 'in', newPrints.clearSelect().select('originalNumber'));
  const latest = new Map((await originals.execute()).filter(isChosen).map(({ number }) => [number, number]));
  for (const print of await newPrints.orderBy('batchId').orderBy('checks.number').execute())
    if (latest.get(print.originalNumber) === print.replaces) latest.set(print.originalNumber, print.number);
  const issued = new Packed<ListedCheck>();
  for await (const check of dated.orderBy('checks.number').stream()) {
    const reprinted = latest.get(check.originalNumber);
    if (reprinted === undefined ? isChosen(check) : reprinted === check.number) issued.push(check);
  }
  return issued;
}

export interface FinalPay extends Pick<ListedCheck, 'ssn' | 'amount'> {
  readonly name: string;
  /** Null for a statement. */
  readonly number: number | null;
  readonly agency: string | null;
}

type Paid = Pick<FinalPay, 'ssn' | 'amount' | 'number'> & { paymentId: number | null; payee: string | null };

const PAYEES_AT_ONCE = 500;

export async function* terminationPay(context: Context, wanted: Selection): AsyncGenerator<FinalPay> {
  const checks = await issuedChecks(context, ['Termination'], wanted);
  const statements: Paid[] = [];
  for (const { runId } of await selectedBatches(context, ['Termination'], wanted)) {
    for (const { id, studentId, paid } of runId ? await owedPayments(context, runId, 'statement') : []) {
      const { ssn } = await requireCorpsStudent(context, studentId);
      statements.push({ paymentId: id, ssn, amount: paid, number: null, payee: null });
    }
  }
  for (const some of flatMapped([checks, statements], (all: Iterable<Paid>) =>
    inBatchesOf(PAYEES_AT_ONCE, all),
  )) {
    const payees = await payeesOf(context, paymentIdsOf(some));
    for (const { paymentId, ssn, amount, number, payee } of some) {
      const known = payees.get(paymentId ?? 0);
      yield { ssn, amount, number, name: payee ?? known?.name ?? '', agency: known?.agency ?? null };
    }
  }
}

/** A manual check or a reissue, with the check that it replaces. */
interface Requested {
  readonly request: CheckRequest;
  readonly old: Check | undefined;
}

/** Approved and not yet printed, in order of approval. */
export async function approvedChecks(context: Context, range: DateRange): Promise<Requested[]> {
  const manual = (await approvedRequests(context, 'manual')).map((request) => ({ request, old: undefined }));
  const reissues = (await queuedReissues(context)).map((old) => ({ request: old.request, old }));
  return [...manual, ...reissues]
    .filter(({ request: { approvedDay: day } }) => day && isWithin(day, range))
    .sort(
      (a, b) => Number(a.request.approvedEpochMilliseconds) - Number(b.request.approvedEpochMilliseconds),
    );
}

export type Reissue = ListedCheck & { readonly submittedDay: Day; readonly old: Check };

/** Printed replacements, in order of request. */
export async function printedReissues(context: Context, range: DateRange): Promise<Reissue[]> {
  const checks = await listedChecks(context)
    .innerJoin('checkRequests', 'printedNumber', 'checks.number')
    .select('submittedDay')
    .where('replaces', 'is not', null)
    .where(within('issueDate', range))
    .$narrowType<{ replaces: number }>()
    .orderBy('checkRequests.id')
    .execute();
  const reissues: Reissue[] = [];
  for (const check of checks) reissues.push({ ...check, old: await checkNumbered(context, check.replaces) });
  return reissues;
}

export function returnedChecks(
  context: Context,
  range: DateRange,
): Promise<(ListedCheck & { day: Day; reason: string })[]> {
  return listedChecks(context)
    .innerJoin('checkEvents', 'checkEvents.number', 'checks.number')
    .select(['day', 'reason'])
    .where('move', '=', sql.lit('return'))
    .where(within('day', range))
    .orderBy('day')
    .orderBy('checkEvents.id')
    .execute();
}
