// What SA.RC.IM shows of a bank's file, and the posting of what it showed.
import { hash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Actor } from '#domain/access/actor';
import { refuseIfPosted } from '#domain/saas/checks/bank/post';
import type { Context, Site } from '#domain/site/context';
import { checkNamedBy, unknownStatuses } from '#formats/bank/statement';
import type { Day } from '#values/day';
import { type Cents, negated } from '#values/hundredths';
import { Refusal, refuse } from '#values/refusal';
import { counted } from '#values/text';
import { putAway } from '../inbox.ts';
import { type Reader, receiveFile } from '../receive.ts';
import { bankFilePath } from './bank-files-in-inbox.ts';
import {
  bankFileReader,
  bankFileSettings,
  describeFormat,
  postStatement,
  ROWS_SHOWN,
  takenAs,
} from './import-bank-file.ts';
import { type ReadBankFile, readBankFile } from './read-bank-file.ts';

/** Opening the screen does not wait for a larger file to be read. PF10 then tries it first. */
const LARGEST_PREVIEWED = 100_000;

interface ShownRow {
  readonly line: number;
  readonly check: string | null;
  readonly day: Day | null;
  readonly paidOut: Cents | null;
  readonly takenAs: string;
  readonly text: string;
}

export interface BankPreview {
  readonly about: string;
  readonly rows: readonly ShownRow[];
  readonly doubt: string | null;
  readonly unknownStatus: string | null;
  /** A fingerprint that changes when the file does, or the way in which it is read. */
  readonly reading: string;
}

const readingOf = (file: ReadBankFile): string =>
  hash('sha256', JSON.stringify([file.digest, file.map, file.rows.map(takenAs)]));

export async function previewBankFile(
  context: Context,
  typed: string,
): Promise<{ path: string; preview: BankPreview | null }> {
  const path = await bankFilePath(context, typed);
  if (statSync(path).size > LARGEST_PREVIEWED) return { path, preview: null };
  const file = await readBankFile(path, bankFileSettings(context)).catch((error: unknown) => {
    // One line has room for the first fault alone.
    throw error instanceof Refusal
      ? new Refusal(error.message.replace(`${path}: `, '').split('\n  ', 2).at(-1) ?? '', 'file')
      : error;
  });
  await refuseIfPosted(context, file);
  const checks = file.rows.filter((row) => row.number).length;
  const preview = {
    about: `${describeFormat(file)}: ${counted(file.rows.length, 'row')}, ${checks} of checks`,
    rows: file.rows.slice(0, ROWS_SHOWN).map((row) => ({
      line: row.line,
      check: checkNamedBy(row),
      day: row.day,
      paidOut: row.amount && negated(row.amount),
      takenAs: takenAs(row),
      text: row.text,
    })),
    doubt: file.doubts[0] ?? null,
    unknownStatus: unknownStatuses(file.rows)[0] ?? null,
    reading: readingOf(file),
  };
  return { path, preview };
}

export interface PostRequest {
  readonly path: string;
  /** Of the preview, if there was one. */
  readonly reading?: string;
}

/** Posts the file, and moves it to inbox/done/. */
export async function postFromInbox(
  site: Site,
  actor: Actor,
  { path, reading }: PostRequest,
): Promise<{ summary: string; warnings: string[] }> {
  const warnings: string[] = [];
  let unknown: readonly string[] = [];
  const take: Reader['take'] = async (file) => {
    const statement = await readBankFile(path, bankFileSettings(await site.read(actor)));
    if (reading !== undefined && reading !== readingOf(statement))
      refuse('Not posted: the file or its map changed meanwhile. Press ENTER to look again');
    unknown = unknownStatuses(statement.rows);
    return postStatement(file, statement);
  };
  const onWarning = (text: string): void => void warnings.push(text);
  const said = await receiveFile(site, actor, { ...bankFileReader, take }, path, { onWarning });
  // It is imported again once its statuses are explained.
  if (unknown.length === 0) await putAway(site, basename(path));
  return { summary: said.split('\n', 1).join(''), warnings };
}
