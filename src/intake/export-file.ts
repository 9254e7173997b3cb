import type { Context } from '#domain/site/context';
import { csvText } from '#formats/csv';
import { type SheetCell, workbookBytes } from '#formats/xlsx';
import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import { type Column, headerOf } from './columns.ts';
import type { AnyExport, ExportOptions } from './kind.ts';

export type FileFormat = 'csv' | 'xlsx';

function sheetCell(text: string, column: Column | undefined): SheetCell {
  if (column?.form === 'number' && /^-?\d+(\.\d+)?$/.test(text)) return { figures: text };
  return column?.form === 'day' && /^\d{4}-\d\d-\d\d$/.test(text) ? { day: text as Day } : text;
}

function fileOf(
  name: string,
  columns: readonly [string, Column][],
  rows: readonly string[][],
  format: FileFormat,
): Uint8Array {
  const header = columns.map(([column]) => headerOf(column));
  if (format === 'csv') return Buffer.from(csvText([header, ...rows]));
  const cells = rows.map((row) => row.map((text, index) => sheetCell(text, columns[index]?.[1])));
  return workbookBytes(name, [header, ...cells]);
}

/** The header and one sample row. */
export function templateFile({ name, columns }: AnyExport, format: FileFormat): Uint8Array {
  return fileOf(name, Object.entries(columns), [Object.values(columns).map(({ sample }) => sample)], format);
}

export async function exportFile(
  context: Context,
  kind: AnyExport,
  format: FileFormat,
  options: ExportOptions = {},
): Promise<Uint8Array> {
  for (const option of Object.keys(options) as (keyof ExportOptions)[]) {
    if (!kind.options?.includes(option)) refuse(`The export of ${kind.name} takes no --${option}`);
  }
  const columns = Object.entries(kind.columns).filter(([, { secret }]) => !secret);
  const rows = (await kind.rows(context, options)).map((row) =>
    columns.map(([name, { type }]) =>
      row[name] === null || row[name] === undefined ? '' : type.format(row[name]),
    ),
  );
  return fileOf(kind.name, columns, rows, format);
}
