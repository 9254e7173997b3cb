// A filed year as its screen and its duplicates show it.
import type { Db } from '#db/store';
import { BOXES } from '#formats/efw2';
import { changesName, changesSsn } from '#formats/efw2c';
import { formatMoney, minus } from '#values/hundredths';
import { Packed } from '#values/packed';
import { refuse } from '#values/refusal';
import { mapped, type Rows } from '#values/rows';
import { requireRole } from '../../access/actor.ts';
import { EVERYTHING } from '../../records/search.ts';
import type { Context } from '../../site/context.ts';
import { ADMINS } from '../roles.ts';
import { corpsName, maskedSsn } from '../types.ts';
import { changesAmong, changesOfYear, correctsAnything, countChanged, type W2Change } from './changes.ts';
import { awaitsFiling, filedFiles, madeFiles, type W2File } from './filed-years.ts';
import { asStatements, recordsIn, type Statement, statementsOfFile } from './records.ts';
import { figureW2s, fullName, type W2 } from './wages.ts';

export interface YearStatus {
  readonly year: number;
  /** The file of all W-2s, once the year is marked filed. */
  readonly original: W2File | undefined;
  readonly waiting: readonly string[];
  readonly changed: number;
}

export async function yearStatus({ db, actor }: Context, year: number): Promise<YearStatus> {
  requireRole(actor, ADMINS);
  const files = await madeFiles(db, year);
  return {
    year,
    original: files.find(({ kind, filedDay }) => kind === 'original' && filedDay !== null),
    waiting: files.filter(awaitsFiling).map(({ name }) => name),
    changed: await countChanged(db, year),
  };
}

export interface Difference {
  readonly studentId: string;
  readonly name: string;
  /** `1` to `6`, `SSN` or `Name`. */
  readonly box: string;
  readonly reported: string;
  readonly correct: string;
  readonly change: string;
}

function differencesOf({ reported, correct }: W2Change): Difference[] {
  const amounts = BOXES.flatMap((box, index) => {
    const change = reported ? minus(correct[box], reported[box]) : correct[box];
    const was = reported ? formatMoney(reported[box]) : 'No W-2';
    return change === 0 ? [] : [[String(index + 1), was, formatMoney(correct[box]), formatMoney(change)]];
  });
  const others = reported && [
    changesSsn({ reported, correct }) && ['SSN', maskedSsn(reported.ssn), maskedSsn(correct.ssn)],
    changesName({ reported, correct }) && ['Name', fullName(reported), fullName(correct)],
  ];
  return [...(others ?? []).filter((cells) => cells !== false), ...amounts].map(
    ([box = '', was = '', now = '', change = '']) => ({
      studentId: correct.studentId,
      name: corpsName(correct),
      box,
      reported: was,
      correct: now,
      change,
    }),
  );
}

/** A line for each box that is not as reported, of one student or of all. */
export async function w2Differences(
  context: Context,
  year: number,
  studentId: string | null,
  { offset, limit } = EVERYTHING,
): Promise<Difference[]> {
  const { db } = context;
  if (!(await yearStatus(context, year)).original) return [];
  const lines: Difference[] = [];
  for await (const change of studentId ? await changesAmong(db, year, [studentId]) : changesOfYear(db, year))
    if (lines.push(...differencesOf(change)) >= offset + limit) break;
  return lines.slice(offset, offset + limit);
}

/** Those of one batch whose W-2 in any of these files said something else. */
export async function unlikeEarlier(
  db: Db,
  files: readonly W2File[],
  w2s: readonly W2[],
): Promise<Set<string>> {
  const byId = new Map(w2s.map((w2) => [w2.studentId, w2]));
  const unlike = (await recordsIn(db, files, [...byId.keys()])).filter((reported) =>
    correctsAnything({ reported, correct: byId.get(reported.studentId) ?? reported }),
  );
  return new Set(unlike.map(({ studentId }) => studentId));
}

/** What these files say of one student or of all, the oldest file first, at today's addresses. */
async function statementsIn(
  db: Db,
  files: readonly W2File[],
  studentId: string | null,
): Promise<Rows<Statement>> {
  const statements = new Packed<Statement>();
  for (const file of files) {
    const batches = studentId
      ? [await asStatements(db, file, await recordsIn(db, [file], [studentId]))]
      : statementsOfFile(db, file);
    for await (const batch of batches) {
      const ids = batch.map(({ correct }) => correct.studentId);
      const today = new Map((await figureW2s(db, file.taxYear, ids)).map((w2) => [w2.studentId, w2]));
      for (const { reported, correct } of batch) {
        const { address1, address2, city, state, zip } = today.get(correct.studentId) ?? correct;
        statements.push({ reported, correct: { ...correct, address1, address2, city, state, zip } });
      }
    }
  }
  return statements;
}

/** As they were filed, whatever has changed since. */
export async function filedW2s(
  { db, actor }: Context,
  year: number,
  studentId: string | null,
): Promise<Rows<W2>> {
  requireRole(actor, ADMINS);
  const files = (await filedFiles(db, year)).filter(({ kind }) => kind !== 'correction');
  const statements = await statementsIn(db, files, studentId);
  if (studentId && statements.length === 0)
    refuse(`No W-2 of ${year} is filed for student ${studentId}. See SA.UT.WC`, 'student');
  return mapped(statements, ({ correct }) => correct);
}

/** Every W-2c that was written and not discarded. */
export async function issuedW2cs(
  { db, actor }: Context,
  year: number,
  studentId: string | null,
): Promise<Rows<Statement>> {
  requireRole(actor, ADMINS);
  const files = (await madeFiles(db, year)).filter(({ kind }) => kind === 'correction');
  return statementsIn(db, files, studentId);
}
