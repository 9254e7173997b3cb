// Printing a batch takes two commits. The first numbers its checks and enters them in the register as Printing, and the
// second opens them. The pages are drawn in between, outside the write lock.
import { inBatches, insertRows } from '#db/statements';
import type { BatchKind } from '#db/tables/saas-checks';
import { inBatchesOf } from '#values/batches';
import { addDays, type Day, yearOf } from '#values/day';
import { formatMoney } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { mapped } from '#values/rows';
import { counted } from '#values/text';
import { requirePerson, requireRole } from '../../../access/actor.ts';
import type { Change } from '../../../site/context.ts';
import { sendFile } from '../../../site/outbox.ts';
import { lastRestore } from '../../../site/restores.ts';
import { settleByChecks } from '../../ach/owed.ts';
import { paymentIdsOf } from '../../queries.ts';
import { ADMINS } from '../../roles.ts';
import { totalAmount } from '../../types.ts';
import { noteW2Changes } from '../../w2/changes.ts';
import { addChecks, addEvents, moveAll, checksNumbered } from '../register/store.ts';
import { checkNumberText, faceOf } from '../types.ts';
import { bookManualCheck } from './book-manual.ts';
import { batchNumbered, checksCsv, checksOfBatch, stretchesOf } from './contents.ts';
import { rangeText, takeNumbers } from './numbers.ts';
import { payingAccount, type PositivePayCheck, sendPositivePay } from './positive-pay.ts';
import { type BatchOrder, type DraftCheck, nothingToPrint, queueFor } from './queue.ts';
import { isPrintable, whyHeld, withLatinPayees } from './latin-spelling.ts';

const CHECKS_AT_ONCE = 500;
const MOST_SPOILED = 5000;
/** Later than this the checks have been mailed, and replacing one takes two people. */
const DAYS_TO_SPOIL = 7;

async function issue(
  change: Change,
  batch: { kind: BatchKind; runId: number | null; checkDate: Day },
  drafts: readonly DraftCheck[],
  wantedNumber: number | null,
): Promise<number> {
  const { db, actor, now } = change;
  payingAccount(change);
  const [count, total] = [drafts.length, totalAmount(drafts)];
  const firstNumber = await takeNumbers(change, count, wantedNumber);
  const restoreId = count === 0 ? null : ((await lastRestore(change))?.id ?? null);
  const { id: batchId } = await db
    .insertInto('checkBatches')
    .values({ ...batch, firstNumber, count, total, restoreId, userId: actor.userId, day: now.day })
    .returning('id')
    .executeTakeFirstOrThrow();

  const made = mapped(drafts, (draft, index) => ({
    ...faceOf(draft),
    number: firstNumber + index,
    type: draft.type,
    batchId,
    issueDate: batch.checkDate,
    status: 'Printing' as const,
    priorStatus: null,
    clearedDate: null,
    originalNumber: draft.replaced?.originalNumber ?? firstNumber + index,
    replaces: draft.replaced?.number ?? null,
    paymentId: draft.paymentId ?? null,
  }));
  for (const checks of inBatchesOf(CHECKS_AT_ONCE, made)) {
    await addChecks(change, checks);
    await addEvents(
      change,
      checks.map(({ number, status, replaces }) => ({ number, move: 'issue', status, reference: replaces })),
    );
  }
  for (const [index, { replaced, request }] of drafts.entries()) {
    const number = firstNumber + index;
    if (replaced) await moveAll(change, 'replace', [replaced], { reference: number });
    if (request?.kind === 'manual') await bookManualCheck(change, request, number, batch.checkDate);
    if (request)
      await db
        .updateTable('checkRequests')
        .set({ stage: 'done', printedNumber: number })
        .where('id', '=', request.id)
        .execute();
  }
  const manual = drafts.flatMap(({ request }) => (request?.kind === 'manual' && request.studentId) || []);
  await noteW2Changes(change, manual, yearOf(batch.checkDate));
  await settleByChecks(
    change,
    drafts.flatMap(({ request }) => request?.id ?? []),
    batch.checkDate,
  );
  const numbers = count > 0 ? ` ${rangeText(firstNumber, count)}` : '';
  const detail = `${batch.kind}${numbers}: ${counted(count, 'check')}, ${formatMoney(total)}`;
  change.audit('print', `check batch ${batchId}`, detail);
  return batchId;
}

async function hold(change: Change, runId: number, held: readonly DraftCheck[]): Promise<void> {
  const rows = paymentIdsOf(held).map((paymentId) => ({ paymentId, runId, batchId: null }));
  await insertRows(change.db, 'heldChecks', rows);
  for (const { studentId, amount } of held)
    change.audit(
      'hold',
      `student ${studentId}`,
      `check of run ${runId} for ${formatMoney(amount)}: no Latin spelling`,
    );
}

async function releaseHeld({ db }: Change, batchId: number, printed: readonly DraftCheck[]): Promise<void> {
  for (const ids of inBatches(paymentIdsOf(printed)))
    await db.updateTable('heldChecks').set({ batchId }).where('paymentId', 'in', ids).execute();
}

/** Gives the batch's id. */
export async function startBatch(change: Change, order: BatchOrder): Promise<number> {
  requireRole(change.actor, ADMINS);
  const { kind, firstNumber = null } = order;
  const queue = await queueFor(change, order);
  const { run, drafts, held, statements, earliest, latest } = queue;
  if (drafts.length + statements === 0) refuse(whyHeld(held) ?? (await nothingToPrint(change, kind)), 'kind');
  const checkDate = order.checkDate ?? queue.checkDate;
  if (checkDate < earliest || checkDate > latest) {
    const why = run && yearOf(checkDate) !== run.taxYear ? `Run ${run.id} is taxed in ${run.taxYear}. ` : '';
    refuse(`${why}Enter a check date from ${earliest} to ${latest}`, 'checkDate');
  }
  const runId = run && !run.printed ? run.id : null;
  const id = await issue(change, { kind, runId, checkDate }, drafts, firstNumber);
  if (run) await (run.printed ? releaseHeld(change, id, drafts) : hold(change, run.id, held));
  return id;
}

interface SpoiledRange {
  readonly first: number;
  readonly last: number;
  readonly reason: string;
  /** Of the new checks. */
  readonly firstNumber?: number | null;
}

/** Voids checks that the printer ruined, and starts a batch of the same checks under new numbers. Gives its id. */
export async function startSpoiled(change: Change, range: SpoiledRange): Promise<number> {
  const { first, last, reason, firstNumber = null } = range;
  requirePerson(change.actor, ADMINS);
  if (last < first) refuse('The range ends before it begins', 'last');
  if (last - first >= MOST_SPOILED) refuse(`Void at most ${MOST_SPOILED} checks at a time`, 'last');
  const numbers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const checks = await checksNumbered(change, numbers);
  const [one] = checks;
  const ofOneBatch =
    checks.length === numbers.length && checks.every(({ batchId }) => batchId === one?.batchId);
  if (!one?.batchId || !ofOneBatch)
    return refuse('The range must lie within one batch that was printed here', 'first');
  const { day } = await batchNumbered(change, one.batchId);
  if (change.now.day > addDays(day, DAYS_TO_SPOIL))
    refuse(`Check ${checkNumberText(first)} was printed on ${day}. Stop and reissue it instead`, 'first');
  await moveAll(change, 'spoil', checks, { reason });
  change.audit('spoil', `checks ${rangeText(first, numbers.length)}`, reason);
  const drafts = await withLatinPayees(
    change,
    checks.map((check): DraftCheck => ({
      ...check,
      request: undefined,
      replaced: { ...check, status: 'Void' },
    })),
  );
  const why = whyHeld(drafts.filter((draft) => !isPrintable(draft)));
  if (why) refuse(why, 'first');
  return issue(change, { kind: 'Spoiled', runId: null, checkDate: one.issueDate }, drafts, firstNumber);
}

/** Opens the batch's checks and sends its files, whose names it gives. */
export async function finishBatch(change: Change, id: number): Promise<string[]> {
  requireRole(change.actor, ADMINS);
  const batch = await batchNumbered(change, id);
  if (batch.finished) refuse(`Batch ${id} was printed meanwhile. Its checks are in the spool`);
  await change.db.updateTable('checkBatches').set({ finished: 1 }).where('id', '=', id).execute();
  const csv: string[] = [];
  const advised: PositivePayCheck[] = [];
  for (const some of stretchesOf(batch, CHECKS_AT_ONCE)) {
    const checks = await checksOfBatch(change, some);
    await moveAll(
      change,
      'print',
      checks.filter(({ status }) => status === 'Printing'),
    );
    csv.push(checksCsv(checks, csv.length === 0));
    for (const { number, issueDate, amount, payee, studentId } of checks)
      advised.push({ number, issueDate, amount, payee, studentId });
  }
  if (advised.length === 0) return [];
  const name = `Checks_${rangeText(batch.firstNumber, batch.count)}.csv`;
  await sendFile(change, { name, kind: 'checks', content: csv.join('') });
  return [name, (await sendPositivePay(change, advised)) ?? []].flat();
}
