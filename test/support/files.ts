import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { SYSTEM } from '#domain/access/actor';
import { workbookBytes } from '#formats/xlsx';
import { exportFile } from '#intake/export-file';
import { importFile } from '#intake/import-file';
import { exportNamed, kindNamed } from '#intake/registry';
import { scratchFolder } from './site.ts';

export function fileWith(content, name = 'file.csv') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Imports `content` as a file of the named kind, and gives the counts. */
export function imported(site, kind, content, options = {}) {
  return importFile(site, SYSTEM, kindNamed(kind), fileWith(content), options);
}

export async function exported(site, kind, options = {}) {
  return String(await buffer(await exportFile(await site.read(SYSTEM), exportNamed(kind), 'csv', options)));
}

/** A workbook with some parts replaced, for what other programs write and Greenbar does not. */
export function workbookWith(parts) {
  const replaced = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return zipSync(
    { ...unzipSync(workbookBytes('Sheet1', [['']])), ...Object.fromEntries(replaced) },
    { level: 1 },
  );
}

/** A sheet's XML. A cell that begins with `<` is XML itself; any other is text. */
export function sheetXml(rows, after = '') {
  const cell = (text) => (text.startsWith('<') ? text : `<c t="inlineStr"><is><t>${text}</t></is></c>`);
  const body = rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
  return `<worksheet><sheetData>${body}</sheetData>${after}</worksheet>`;
}
