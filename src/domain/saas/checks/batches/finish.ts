// The second half of printing. The pages are drawn between the halves, outside the write lock.
import { inBatches } from '#db/batches';
import { csvText } from '#formats/csv';
import { amountInWords } from '#values/amount-in-words';
import { groupBy } from '#values/groups';
import { type Cents, formatHundredths, negated, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { requireRole } from '../../../access/actor.ts';
import type { Change, Context } from '../../../site/context.ts';
import { sendFile } from '../../../site/outbox.ts';
import { payCode } from '../../codes.ts';
import { ADMINS } from '../../roles.ts';
import { statusAfter } from '../register/moves.ts';
import { moveAll, moveCheck } from '../register/record.ts';
import { checkNumbered } from '../register/standing.ts';
import { type ListedCheck, listedChecks } from '../reporting/monthly.ts';
import { type Batch, checkNumberText } from '../types.ts';
import { rangeText } from './numbers.ts';
import { sendPositivePay } from './positive-pay.ts';

/** Earnings above zero, and taxes and deductions below. */
export interface StubLine {
  readonly title: string;
  readonly amount: Cents;
}

export interface PrintedCheck extends ListedCheck {
  readonly stub: readonly StubLine[];
}

export async function stubsOf(
  { db }: Context,
  paymentIds: readonly number[],
): Promise<Map<number | null, StubLine[]>> {
  const stubs = new Map<number | null, StubLine[]>();
  for (const ids of inBatches(paymentIds)) {
    const lines = await db
      .selectFrom('payLines')
      .select(['paymentId', 'kind', 'code', 'amount'])
      .where('paymentId', 'in', ids)
      .where('kind', '!=', 'employer')
      .orderBy('paymentId')
      .orderBy('line')
      .execute();
    for (const [paymentId, own] of groupBy(lines, (line) => line.paymentId)) {
      const stub = [...groupBy(own, ({ kind, code }) => `${kind} ${code}`).values()].map((alike) => {
        const [{ kind, code }] = alike;
        const amount = sumOf(alike, (line) => line.amount);
        return {
          title: payCode(code).title,
          amount: kind === 'tax' || kind === 'deduction' ? negated(amount) : amount,
        };
      });
      stubs.set(
        paymentId,
        stub.filter(({ amount }) => amount !== 0),
      );
    }
  }
  return stubs;
}

async function withStubs(context: Context, checks: readonly ListedCheck[]): Promise<PrintedCheck[]> {
  const stubs = await stubsOf(
    context,
    checks.flatMap(({ paymentId }) => paymentId ?? []),
  );
  return checks.map((check) => ({ ...check, stub: stubs.get(check.paymentId) ?? [] }));
}

export async function batchNumbered({ db }: Context, id: number): Promise<Batch> {
  const batch = await db.selectFrom('checkBatches').selectAll().where('id', '=', id).executeTakeFirst();
  return batch ?? refuse(`There is no check batch ${id}`, 'batch');
}

export function checksOfBatch(context: Context, { firstNumber, count }: Batch): Promise<ListedCheck[]> {
  return listedChecks(context)
    .where('number', '>=', firstNumber)
    .where('number', '<', firstNumber + count)
    .orderBy('number')
    .execute();
}

export const checksToPrint = async (context: Context, batch: Batch): Promise<PrintedCheck[]> =>
  withStubs(context, await checksOfBatch(context, batch));

/** For check-printing software. */
function checksCsv(checks: readonly ListedCheck[]): string {
  const header =
    'check_number,date,payee,amount,amount_in_words,address_1,address_2,city,state,zip,memo,type,student_id';
  const rows = checks.map((check) => [
    checkNumberText(check.number),
    check.issueDate,
    check.payee,
    formatHundredths(check.amount),
    amountInWords(check.amount),
    check.address1,
    check.address2,
    check.city,
    check.state,
    check.zip,
    check.memo,
    check.type,
    check.studentId ?? '',
  ]);
  return csvText([header.split(','), ...rows]);
}

/** Opens the batch's checks and sends its files, whose names it gives. */
export async function finishBatch(change: Change, id: number): Promise<string[]> {
  requireRole(change.actor, ADMINS);
  const batch = await batchNumbered(change, id);
  if (batch.finished) refuse(`Batch ${id} was printed meanwhile. Its checks are in the spool`);
  await change.db.updateTable('checkBatches').set({ finished: 1 }).where('id', '=', id).execute();
  const checks = await checksOfBatch(change, batch);
  if (checks.length === 0) return [];
  await moveAll(
    change,
    'print',
    checks.filter(({ status }) => status === 'Printing'),
  );
  const name = `Checks_${rangeText(batch.firstNumber, batch.count)}.csv`;
  await sendFile(change, { name, kind: 'checks', content: checksCsv(checks) });
  return [name, (await sendPositivePay(change, checks)) ?? []].flat();
}

export async function checksToReprint(context: Context, numbers: readonly number[]): Promise<PrintedCheck[]> {
  for (const number of numbers) statusAfter('reprint', await checkNumbered(context, number), context.actor);
  return withStubs(
    context,
    await listedChecks(context).where('number', 'in', numbers).orderBy('number').execute(),
  );
}

/** A reprint keeps its number, so the bank needs no new advice. Gives the name of the CSV file. */
export async function recordReprint(
  change: Change,
  checks: readonly ListedCheck[],
  spoolId: number,
): Promise<string> {
  for (const { number } of checks) await moveCheck(change, 'reprint', await checkNumbered(change, number));
  const name = `Reprint_${change.now.day}_${spoolId}.csv`;
  await sendFile(change, { name, kind: 'checks', content: checksCsv(checks) });
  return name;
}
