import { statSync } from 'node:fs';
import { formatTransaction } from '#domain/aid/isirs/held';
import { checkIsirFile, isirReader } from '#domain/aid/isirs/stage';
import { LISTED_STATES, listIsirs } from '#domain/aid/isirs/views';
import { receiveFile } from '#domain/control/inbox/receive';
import { refuse } from '#values/refusal';
import { aidYearType } from '#values/sis-term';
import { text, wholeNumber } from '#values/value-type';
import { column, optional } from '../../columns.ts';
import type { FileKind } from '../../file-kind.ts';
import { defineExport } from '../../kind.ts';

export const fileKind: FileKind = {
  name: 'isirs',
  about: "A file of the Department's ISIRs, staged for the next ISIR-LOAD",
  async load(site, actor, path, options) {
    const warn = (message: string): void => options.onWarning?.(message);
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) refuse(`There is no file ${path}`);
    if (options.dryRun) return checkIsirFile(await site.read(actor), path, warn);
    const { status, note, remarks } = await receiveFile(site, actor, isirReader, path);
    if (status === 'rejected' || status === 'unfinished') refuse(`Nothing of ${path} was staged. ${note}`);
    remarks.forEach(warn);
    return note;
  },
};

export default defineExport({
  name: 'isirs',
  about: 'Every ISIR transaction held',
  columns: {
    aidYear: column.code(aidYearType, '2026', { about: '2025-26 is 2026' }),
    transactionUuid: column.code(text(36), '00000000-0000-4000-8000-000000000001'),
    transactionNumber: column.code({ ...wholeNumber(1, 99), format: formatTransaction }, '01'),
    lastName: column.text(text(35), 'Sorrel'),
    firstName: column.text(text(35), 'Tess'),
    sai: optional(
      column.amount(wholeNumber(-1500, 999_999), '1004', { about: 'Blank where the ISIR has none' }),
    ),
    state: column.choice(LISTED_STATES),
  },
  rows: listIsirs,
});
