import type { Change, Context, Outcome } from '#domain/site/context';
import { withSavepoint } from '#domain/site/savepoint';
import { Refusal, refusalOf, refuse } from '#values/refusal';
import { type CheckedRow, sameKeyCause } from './check-rows.ts';
import type { Kind, Remark } from './kind.ts';

/** Refuses a row that names an earlier row's record in other words, or contradicts an earlier row. */
function claimChecker(context: Context, kind: Kind): (row: CheckedRow) => Promise<void> {
  const lineOfRecord = new Map<string | number, number>();
  const stated = new Map<string, { line: number; value: string }>();
  return async ({ line, values }) => {
    const record = await kind.recordOf?.(context, values);
    if (record !== undefined) {
      const twin = lineOfRecord.get(record);
      if (twin) refuse(sameKeyCause(kind, twin));
      lineOfRecord.set(record, line);
    }
    for (const { subject, value, field } of (await kind.claims?.(context, values)) ?? []) {
      const earlier = stated.get(subject) ?? { line, value };
      if (earlier.value !== value) refuse(`Line ${earlier.line} gives another ${subject}`, field);
      stated.set(subject, earlier);
    }
  };
}

export type Counts = Record<Outcome, number>;

type OnRefusal = (row: CheckedRow, refusal: Refusal) => void;

/** A refused batch is halved until the rows at fault stand alone. */
async function storeBatch(
  change: Change,
  kind: Kind,
  batch: readonly CheckedRow[],
  counts: Counts,
  onRefusal: OnRefusal,
  remark: Remark,
): Promise<void> {
  const [first] = batch;
  if (!first) return;
  try {
    const rows = batch.map(({ values }) => values);
    const store = (within: Change): Promise<readonly Outcome[]> => kind.storeMany(within, rows, remark);
    for (const outcome of await (kind.retried ? withSavepoint(change, store) : store(change)))
      counts[outcome]++;
  } catch (error) {
    const refusal = refusalOf(error);
    if (batch.length === 1) return onRefusal(first, refusal);
    const half = batch.length >> 1;
    await storeBatch(change, kind, batch.slice(0, half), counts, onRefusal, remark);
    await storeBatch(change, kind, batch.slice(half), counts, onRefusal, remark);
  }
}

/** Puts each row through the kind's rules, and names those that they refuse. */
export async function storeRows(
  change: Change,
  kind: Kind,
  batches: Iterable<readonly CheckedRow[]>,
  onRefusal: OnRefusal,
  onRows: (count: number) => void,
  remark: Remark,
): Promise<Counts> {
  const counts = { added: 0, changed: 0, unchanged: 0 };
  const check = (kind.recordOf ?? kind.claims) && claimChecker(change, kind);
  const waiting: Parameters<OnRefusal>[] = [];
  const wait: OnRefusal = (...refused) => void waiting.push(refused);
  const store = async (batch: readonly CheckedRow[]): Promise<void> => {
    // A refused batch is rolled back only for a `retried` kind. Any other that stores row by row gets one row at a
    // time.
    for (const rows of kind.oneByOne && !kind.retried ? batch.map((row) => [row]) : [batch])
      await storeBatch(change, kind, rows, counts, kind.retried ? wait : onRefusal, remark);
  };

  for (const batch of batches) {
    const passed: CheckedRow[] = [];
    for (const row of batch) {
      const refusal = check && (await check(row).catch(refusalOf));
      if (refusal) onRefusal(row, refusal);
      else passed.push(row);
    }
    await store(passed);
    onRows(batch.length);
  }
  const written = (): number => counts.added + counts.changed;
  for (let before = 0; waiting.length > 0 && written() > before;) {
    before = written();
    await store(waiting.splice(0).map(([row]) => row));
  }
  for (const refused of waiting) onRefusal(...refused);
  return counts;
}
