import { stat } from 'node:fs/promises';
import { headOf } from '#machine/whole-file';
import { messageOf, refuse } from '#values/refusal';
import { requireOwnProcess } from '../terminal-thread.ts';
import { delimitedTable, type HeaderScore } from './delimited.ts';
import { LARGEST_FILE_BYTES, LIMITS, type Table } from './table.ts';

const HEAD_BYTES = 4;
const ZIP = '504b0304';
const OLD_OFFICE = 'd0cf11e0';

function refuseUnreadable(error: unknown): never {
  const causes: Record<string, string> = {
    ENOENT: 'There is no such file',
    EACCES: 'You have no permission to read the file',
  };
  return refuse(causes[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error));
}

/**
 * Hands `use` the one table of a CSV or TSV file, or the visible sheets of a workbook. The content says which
 * it is, whatever the file's name. Nothing here needs a header; `headerScore` only helps to find the delimiter.
 */
export async function readTables<T>(
  path: string,
  use: (tables: readonly Table[]) => Promise<T>,
  headerScore?: HeaderScore,
): Promise<T> {
  requireOwnProcess();
  const file = await stat(path).catch(refuseUnreadable);
  if (!file.isFile()) refuse('This is a folder, pipe or device. Name a file');
  if (file.size > LARGEST_FILE_BYTES) refuse(`The file is larger than ${LIMITS.fileMegabytes} MB. Split it`);
  const signature = (await headOf(path, HEAD_BYTES).catch(refuseUnreadable)).toString('hex');
  if (signature === OLD_OFFICE) {
    refuse('The file is an old .xls workbook or has a password. Save it as .xlsx without one, or as CSV');
  }
  if (signature !== ZIP) return use([await delimitedTable(path, file.size, headerScore)]);

  const { openArchive } = await import('./archive.ts');
  const { sheetsOf } = await import('./workbook.ts');
  const archive = await openArchive(path);
  return sheetsOf(archive).then(use).finally(archive.close);
}
