// The bank still has the ACH files that a restore made the database forget. Their trace numbers stay spent, and a file
// that pays the same again takes the numbers that the bank will quote in a return.
import { hash } from 'node:crypto';
import { deleteRows, findRow, findRows, type Row } from '#db/rows';
import { insertRows } from '#db/statements';
import type { Db } from '#db/store';
import { type Credit, creditsIn, sequencesIn } from '#formats/nacha';
import type { Run } from '../runs/runs.ts';

type LostFile = Row<'lostAchFiles'>;
type Credits = readonly Pick<Credit, 'id' | 'amount'>[];
type Period = Pick<Run, 'type' | 'periodEnd'>;

/** Accounts are left out, since a digest would let a reader of an encrypted site guess them. */
const digestOf = (credits: Credits): string =>
  hash('sha256', credits.map(({ id, amount }) => `${id} ${amount}`).join());

/** A run's number, pay date and amounts may all differ when it is done again. Its period does not. */
const purposeOf = (run: Period | undefined, credits: Credits): string =>
  run ? `${run.type} ${run.periodEnd}` : `resend ${digestOf(credits)}`;

const lastFile = (db: Db): Promise<Row<'achFiles'> | undefined> =>
  db.selectFrom('achFiles').selectAll().orderBy('id', 'desc').limit(1).executeTakeFirst();

/** It reads only what release 1.0 also kept, as `old` may never have been upgraded. */
async function sentOnlyBy(old: Db, known: ReadonlySet<string>): Promise<LostFile[]> {
  const files = old.selectFrom('outboxFiles').where('kind', '=', 'eft').where('state', '<>', 'waiting');
  const lost: LostFile[] = [];
  for (const { id, name, sha256 } of await files.select(['id', 'name', 'sha256']).orderBy('id').execute()) {
    if (known.has(sha256)) continue;
    const { content } = await files.select('content').where('id', '=', id).executeTakeFirstOrThrow();
    const [credits, sequences] = [creditsIn(String(content)), sequencesIn(String(content))];
    const purpose = purposeOf(await findRow(old, 'payRuns', { eftFileId: id }), credits);
    if (sequences)
      lost.push({ sha256, name, purpose, credits: digestOf(credits), ...sequences, followsFileId: 0 });
  }
  return lost;
}

/** Notes in the restored database what `old` had sent since the backup, or knew to be lost, as far as it can be read. */
export async function rememberLostFiles(db: Db, old: Db): Promise<void> {
  const sent = await db.selectFrom('outboxFiles').select('sha256').where('kind', '=', 'eft').execute();
  const known = new Set([...sent, ...(await findRows(db, 'lostAchFiles', {}))].map(({ sha256 }) => sha256));
  const found = [
    ...(await findRows(old, 'lostAchFiles', {}).catch(() => [])),
    ...(await sentOnlyBy(old, known).catch(() => [])),
  ];
  const followsFileId = (await lastFile(db))?.id ?? 0;
  const lost = found.filter(({ sha256 }) => !known.has(sha256) && known.add(sha256));
  await insertRows(
    db,
    'lostAchFiles',
    lost.map((file) => ({ ...file, followsFileId })),
  );
}

interface Numbering {
  /** The new file's trace numbers go on from this one. */
  readonly afterSequence: number;
  /** Where the new file takes a lost one's numbers, the next must go on from this one. */
  readonly resumesAfter?: number;
  /** The name of a lost file that has paid the same. */
  readonly repeats?: string;
}

/** For a file that is about to be sent, of `run` or else of entries that are sent again. */
export async function takeTraceNumbers(
  db: Db,
  run: Period | undefined,
  credits: Credits,
): Promise<Numbering> {
  const [last, lost] = [await lastFile(db), await findRows(db, 'lostAchFiles', {}, 'sha256')];
  const since = lost.filter(({ followsFileId }) => followsFileId === (last?.id ?? 0));
  const spent = Math.max(last?.lastSequence ?? 0, ...since.map(({ lastSequence }) => lastSequence));
  if (lost.length === 0) return { afterSequence: spent };

  const purpose = purposeOf(run, credits);
  const repeated = lost.filter((file) => file.purpose === purpose);
  const same = repeated.find((file) => file.credits === digestOf(credits));
  await deleteRows(db, 'lostAchFiles', { purpose });
  return same
    ? { afterSequence: same.afterSequence, resumesAfter: spent, repeats: same.name }
    : { afterSequence: spent, repeats: repeated[0]?.name };
}
