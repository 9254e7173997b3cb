// What a batch holds, and what is printed on each of its checks.
import { csvText } from '#formats/csv';
import { amountInWords, formatHundredths } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Context } from '../../../site/context.ts';
import { paymentIdsOf } from '../../queries.ts';
import { manualStubsOf, type StubLine, stubsOf } from '../../wages/stubs.ts';
import { type ListedCheck, listedChecks } from '../checks-by-date.ts';
import { ADDRESS_PARTS, type CheckBatch, checkNumberText } from '../types.ts';

export interface PrintedCheck extends ListedCheck {
  readonly stub: readonly StubLine[];
}

export async function withStubs({ db }: Context, checks: readonly ListedCheck[]): Promise<PrintedCheck[]> {
  const stubs = await stubsOf(db, paymentIdsOf(checks));
  const manual = checks.filter(({ type }) => type === 'Manual').map(({ originalNumber }) => originalNumber);
  const manualStubs = await manualStubsOf(db, manual);
  return checks.map((check) => ({
    ...check,
    stub: stubs.get(check.paymentId) ?? manualStubs.get(check.originalNumber) ?? [],
  }));
}

export async function batchNumbered({ db }: Context, id: number): Promise<CheckBatch> {
  const batch = await db.selectFrom('checkBatches').selectAll().where('id', '=', id).executeTakeFirst();
  return batch ?? refuse(`There is no check batch ${id}`, 'batch');
}

/** A batch's checks, or some of them. */
type Numbers = Pick<CheckBatch, 'firstNumber' | 'count'>;

export function* stretchesOf({ firstNumber, count }: Numbers, most: number): Generator<Numbers> {
  for (let done = 0; done < count; done += most)
    yield { firstNumber: firstNumber + done, count: Math.min(most, count - done) };
}

export function inBatch(context: Context, { firstNumber, count }: Numbers): ReturnType<typeof listedChecks> {
  return listedChecks(context)
    .where('number', '>=', firstNumber)
    .where('number', '<', firstNumber + count)
    .orderBy('number');
}

export const checksOfBatch = (context: Context, batch: Numbers): Promise<ListedCheck[]> =>
  inBatch(context, batch).execute();

export const checksToPrint = async (context: Context, batch: Numbers): Promise<PrintedCheck[]> =>
  withStubs(context, await checksOfBatch(context, batch));

/** For check-printing software. */
export function checksCsv(checks: readonly ListedCheck[], isHeaded = true): string {
  const header =
    'check_number,date,payee,amount,amount_in_words,address_1,address_2,city,state,zip,memo,type,student_id';
  const rows = checks.map((check) => [
    checkNumberText(check.number),
    check.issueDate,
    check.payee,
    formatHundredths(check.amount),
    amountInWords(check.amount),
    ...ADDRESS_PARTS.map((part) => check[part]),
    check.memo,
    check.type,
    check.studentId ?? '',
  ]);
  return csvText(isHeaded ? [header.split(','), ...rows] : rows);
}
