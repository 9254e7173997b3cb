// The reconciling screens show what they open. So they reach no file outside inbox/, and none in it that is another import's.
import type { FilePreview } from '#domain/control/inbox/reader';
import type { Context } from '#domain/site/context';
import { isBai2 } from '#formats/bank/bai2';
import { isOfx } from '#formats/bank/ofx';
import type { Folder } from '#machine/folder';
import { Refusal, refuse } from '#values/refusal';
import { headerMatcher } from '../headers.ts';
import { kindOf, previewOf } from '../inbox.ts';
import { allKinds } from '../registry.ts';
import { readTables } from '../table/read-tables.ts';
import { type Table, textOf } from '../table/table.ts';
import { bankFileReader } from './import-bank-file.ts';

/** Title rows may stand above a header. */
const ROWS_SEARCHED = 30;
/** A bank's columns may well include all of a smaller kind's, such as the date and name of a holiday. */
const TELLING_COLUMNS = 4;
const PERSON_COLUMNS = ['ssn', 'birthDate', 'employeeId', 'studentId'];

/**
 * A file with this kind's headers is not hidden from the reconciling screens, unless it has SSNs. Their users may read
 * the check register anyway, and a bank's file is often named and headed like it.
 */
const REGISTER_KIND = 'checks';

const matchers = allKinds.map(({ name, columns }) => ({ name, match: headerMatcher(columns) }));

function isFeedHeader(cells: readonly string[]): boolean {
  const matches = matchers.map(({ name, match }) => ({ name, ...match(cells) }));
  const isRegister = matches.some(({ name, missing }) => name === REGISTER_KIND && missing.length === 0);
  return matches.some(({ found, missing }) =>
    isRegister
      ? found.has('ssn')
      : PERSON_COLUMNS.some((column) => found.has(column)) ||
        (missing.length === 0 && found.size >= TELLING_COLUMNS),
  );
}

async function hasFeedHeader(table: Table): Promise<boolean> {
  for await (const rows of table.rows()) {
    // Only a row without numbers can be a header: a statement's line may read "SSN 1234".
    const worded = rows.slice(0, ROWS_SEARCHED).map(({ cells }) => cells.map(textOf));
    if (worded.length > 0)
      return worded.some((cells) => !cells.some((cell) => /\d\d/.test(cell)) && isFeedHeader(cells));
  }
  return false;
}

/** Whether its columns are those of an import other than the bank's, whatever the file is named. */
function isHeadedAsFeed(path: string): Promise<boolean> {
  return readTables(path, async (tables) => {
    for (const table of tables) if (await hasFeedHeader(table)) return true;
    return false;
  }).catch((error: unknown) => {
    // The bank reader says why it is no table, or reads it as BAI2 or OFX.
    if (error instanceof Refusal) return false;
    throw error;
  });
}

/** By its name, its first bytes or its columns. */
async function isAnothers(inbox: Folder, file: FilePreview): Promise<boolean> {
  const kind = kindOf(file) ?? bankFileReader.kind;
  return (kind !== bankFileReader.kind && kind !== REGISTER_KIND) || isHeadedAsFeed(inbox.pathOf(file.name));
}

/** Only reading it tells for sure. */
const looksLikeBankFile = ({ name, head }: FilePreview): boolean =>
  isOfx(head) || isBai2(head) || /bank|che(?:ck|que)/i.test(name) || /\b(?:check|cheque|serial)/i.test(head);

/** The files to offer to a clerk, the likely ones first. */
export async function possibleBankFiles(context: Context): Promise<{ name: string; likely: boolean }[]> {
  const inbox = context.folder('inbox');
  const files = [];
  for (const name of inbox.names()) {
    const file = await previewOf(inbox, name);
    if (!(await isAnothers(inbox, file))) files.push({ name, likely: looksLikeBankFile(file) });
  }
  return files.sort((a, b) => Number(b.likely) - Number(a.likely));
}

export async function bankFilePath(context: Context, typed: string): Promise<string> {
  const inbox = context.folder('inbox');
  const names = inbox.names();
  const name =
    names.find((each) => each === typed) ??
    names.find((each) => each.toLowerCase() === typed.toLowerCase()) ??
    refuse('There is no such file in inbox/. PF1 lists them', 'file');
  if (await isAnothers(inbox, await previewOf(inbox, name)))
    refuse('That is no bank file: its name or its columns are those of another import', 'file');
  return inbox.pathOf(name);
}
