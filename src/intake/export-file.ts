import type { Snapshot } from '#domain/site/context';
import type { FileParts } from '#machine/whole-file';
import { csvText } from '#formats/csv';
import { MOST_ROWS, type SheetCell, workbookBytes, workbookParts } from '#formats/xlsx';
import type { Day } from '#values/day';
import { Packed } from '#values/packed';
import { refuse } from '#values/refusal';
import { mapped } from '#values/rows';
import { type Column, headerOf } from './columns.ts';
import type { AnyExport, AnyRow, ExportOptions } from './kind.ts';

export type FileFormat = 'csv' | 'xlsx';

type NamedColumns = readonly [string, Column][];
type Rows = Iterable<AnyRow> | AsyncIterable<AnyRow>;

const ROWS_A_PART = 1000;

const headersOf = (columns: NamedColumns): string[] => columns.map(([name]) => headerOf(name));

const textsOf = (row: AnyRow, columns: NamedColumns): string[] =>
  columns.map(([name, { type }]) =>
    row[name] === null || row[name] === undefined ? '' : type.format(row[name]),
  );

function sheetCell(text: string, column: Column | undefined): SheetCell {
  if (column?.form === 'number' && /^-?\d+(\.\d+)?$/.test(text)) return { figures: text };
  return column?.form === 'day' && /^\d{4}-\d\d-\d\d$/.test(text) ? { day: text as Day } : text;
}

function fileOf(
  name: string,
  columns: NamedColumns,
  rows: readonly string[][],
  format: FileFormat,
): Uint8Array {
  const header = headersOf(columns);
  if (format === 'csv') return Buffer.from(csvText([header, ...rows]));
  const cells = rows.map((row) => row.map((text, index) => sheetCell(text, columns[index]?.[1])));
  return workbookBytes(name, [header, ...cells]);
}

/** The header and one sample row. */
export function templateFile({ name, columns }: AnyExport, format: FileFormat): Uint8Array {
  return fileOf(name, Object.entries(columns), [Object.values(columns).map(({ sample }) => sample)], format);
}

async function* csvParts(columns: NamedColumns, rows: Rows): AsyncIterable<Uint8Array> {
  let texts = [headersOf(columns)];
  for await (const row of rows) {
    if (texts.push(textsOf(row, columns)) < ROWS_A_PART) continue;
    yield Buffer.from(csvText(texts));
    texts = [];
  }
  yield Buffer.from(csvText(texts));
}

/** The rows are gathered first, since a sheet begins with the widths of its columns. */
async function workbookOf(name: string, columns: NamedColumns, rows: Rows): Promise<FileParts> {
  const texts = new Packed<string[]>();
  texts.push(headersOf(columns));
  for await (const row of rows) {
    texts.push(textsOf(row, columns));
    // Stop at the first row over the limit. The workbook is then refused.
    if (texts.length > MOST_ROWS) break;
  }
  return workbookParts(
    name,
    mapped(texts, (row) => row.map((text, index) => sheetCell(text, columns[index]?.[1]))),
  );
}

function exportedColumns(kind: AnyExport, options: ExportOptions): NamedColumns {
  for (const option of Object.keys(options) as (keyof ExportOptions)[]) {
    if (!kind.options?.includes(option)) refuse(`The export of ${kind.name} takes no --${option}`);
  }
  return Object.entries(kind.columns).filter(([, { secret }]) => !secret);
}

/** What the file would hold, as cells by their header. */
export async function exportedRows(
  context: Snapshot,
  kind: AnyExport,
  options: ExportOptions,
): Promise<Record<string, string>[]> {
  const columns = exportedColumns(kind, options);
  const headers = headersOf(columns);
  const rows: Record<string, string>[] = [];
  for await (const row of await kind.rows(context, options)) {
    const texts = textsOf(row, columns);
    rows.push(Object.fromEntries(headers.map((header, index) => [header, texts[index] ?? ''])));
  }
  return rows;
}

/** The file in parts. Those of a CSV file are made as they are asked for, so the snapshot must stay open. */
export async function exportFile(
  context: Snapshot,
  kind: AnyExport,
  format: FileFormat,
  options: ExportOptions = {},
): Promise<FileParts> {
  const columns = exportedColumns(kind, options);
  const rows = await kind.rows(context, options);
  return format === 'csv' ? csvParts(columns, rows) : workbookOf(kind.name, columns, rows);
}
