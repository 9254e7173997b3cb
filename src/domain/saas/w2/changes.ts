// How a filed year differs from what was reported. Whatever changes wages, a name or an SSN calls `noteW2Changes`.
import { deleteRows } from '#db/rows';
import { inBatches, insertRows } from '#db/statements';
import type { Db } from '#db/store';
import { boxesFrom } from '#formats/efw2';
import { changesName, changesSsn, type Correction, pairsOf } from '#formats/efw2c';
import { notBelowZero } from '#values/hundredths';
import { counted } from '#values/text';
import type { Change } from '../../site/context.ts';
import { filedFiles, filedOriginals, filedYearWarnings } from './filed-years.ts';
import { lastReported, type Statement } from './records.ts';
import { figureW2s, hasAmounts, isBelowZero, STUDENTS_A_BATCH } from './wages.ts';

export interface W2Change extends Statement {
  /** A box came to less than nothing, and stands as zero. */
  readonly wasBelowZero?: boolean;
}

/** Another address is no correction. */
export const correctsAnything = (correction: Correction): boolean =>
  Object.keys(pairsOf(correction)).length > 0 ||
  (hasAmounts(correction.correct) && (changesName(correction) || changesSsn(correction)));

/** Those of one batch of students whose W-2 is not as last reported. */
export async function changesAmong(db: Db, year: number, ids: string[]): Promise<W2Change[]> {
  if (ids.length === 0) return [];
  const onFile = await lastReported(db, await filedFiles(db, year), ids);
  return (await figureW2s(db, year, ids)).flatMap((w2) => {
    const reported = onFile.get(w2.studentId) ?? null;
    const ssn = w2.ssn ?? reported?.ssn ?? null;
    const correct = { ...w2, ssn, ...boxesFrom((box) => notBelowZero(w2[box])) };
    const differs = reported ? correctsAnything({ reported, correct }) : hasAmounts(correct);
    return differs ? { reported, correct, wasBelowZero: isBelowZero(w2) } : [];
  });
}

/** By student id. */
export async function* changesOfYear(db: Db, year: number): AsyncGenerator<W2Change> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const listed: { studentId: string }[] = await db
      .selectFrom('changedW2s')
      .select('studentId')
      .where('taxYear', '=', year)
      .where('studentId', '>', after)
      .orderBy('studentId')
      .limit(STUDENTS_A_BATCH)
      .execute();
    const ids = listed.map(({ studentId }) => studentId);
    yield* await changesAmong(db, year, ids);
    after = ids[STUDENTS_A_BATCH - 1];
  }
}

export async function countChanged(db: Db, year: number): Promise<number> {
  const changed = db.selectFrom('changedW2s').where('taxYear', '=', year);
  const counting = changed.select(({ fn }) => fn.countAll<number>().as('count'));
  return (await counting.executeTakeFirstOrThrow()).count;
}

/** Brings a filed year's list up to date for one batch of students, and gives how many of them are on it. */
export async function updateChangedW2s(
  { db }: Change,
  taxYear: number,
  studentId: string[],
): Promise<number> {
  const changes = await changesAmong(db, taxYear, studentId);
  await deleteRows(db, 'changedW2s', { taxYear, studentId });
  const rows = changes.map(({ correct }) => ({ taxYear, studentId: correct.studentId }));
  await insertRows(db, 'changedW2s', rows);
  return rows.length;
}

/** The filed years that each transaction has changed. */
const changedBy = new WeakMap<Change, Set<number>>();

/** Call it after the change is stored. Without `year`, it looks at every filed year. */
export async function noteW2Changes(change: Change, ids: readonly string[], year?: number): Promise<void> {
  if (ids.length === 0) return;
  for (const { taxYear } of await filedOriginals(change.db, year)) {
    let count = 0;
    for (const batch of inBatches(ids)) count += await updateChangedW2s(change, taxYear, batch);
    if (count === 0) continue;
    changedBy.set(change, (changedBy.get(change) ?? new Set<number>()).add(taxYear));
    change.audit('warn', `tax year ${taxYear}`, `${counted(count, 'W-2')} no longer as filed`);
  }
}

/** A line for each filed year that this transaction has changed so far. */
export const filedYearsChanged = (change: Change): Promise<string[]> =>
  filedYearWarnings(change, [...(changedBy.get(change) ?? [])]);

/** For a run that has just been finalized. */
export async function noteLateRun(change: Change, run: { id: number; taxYear: number }): Promise<void> {
  const { db } = change;
  if ((await filedOriginals(db, run.taxYear)).length === 0) return;
  const paid = db.selectFrom('payments').select('studentId').distinct().where('runId', '=', run.id);
  const ids = (await paid.execute()).map(({ studentId }) => studentId);
  await noteW2Changes(change, ids, run.taxYear);
}
