// The second half of printing. The pages are drawn between the halves, outside the write lock.
import { refuse } from '#values/refusal';
import { requireRole } from '../../../access/actor.ts';
import type { Change } from '../../../site/context.ts';
import { sendFile } from '../../../site/outbox.ts';
import { ADMINS } from '../../roles.ts';
import { moveAll } from '../register/record.ts';
import { batchNumbered, checksCsv, checksOfBatch } from './contents.ts';
import { rangeText } from './numbers.ts';
import { sendPositivePay } from './positive-pay.ts';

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
