import { findRow } from '#db/rows';
import type { Db } from '#db/store';
import type { SpoolFormat } from '#db/tables/site';
import { streamInBatchesOf } from '#values/batches';
import { refuse } from '#values/refusal';
import { withoutAccents } from '#values/text';
import { nextTurn } from '#values/turns';
import type { Context } from '../site/context.ts';

const EXTENSIONS: Record<SpoolFormat, string> = { text: 'txt', csv: 'csv', pdf: 'pdf' };

interface Named {
  readonly id: number;
  readonly name: string;
}

export const stemOnDisk = ({ id, name }: Named): string => `${String(id).padStart(6, '0')}-${name}`;

/** `000012-AO.TA.PR.txt` */
export function nameOnDisk(file: Named, format: SpoolFormat): string {
  return `${stemOnDisk(file)}.${EXTENSIONS[format]}`;
}

/** As a line printer takes it: a form feed starts each page after the first. */
export const pageAsPrinted = (page: string, index: number): string => `${index > 0 ? '\f' : ''}${page}\n`;

export async function storedPages(db: Db, fileId: number, first = 1, count = -1): Promise<string[]> {
  const rows = await db
    .selectFrom('spoolPages')
    .select('text')
    .where('fileId', '=', fileId)
    .where('number', '>=', first)
    .orderBy('number')
    .$if(count >= 0, (query) => query.limit(count))
    .execute();
  return rows.map((row) => row.text);
}

const PAGES_A_QUERY = 25;

interface Paged {
  readonly id: number;
  readonly pageCount: number;
}

/** A file is read by many queries, so one that is deleted meanwhile would otherwise come out short. */
async function requireStillStored(db: Db, id: number): Promise<void> {
  if (!(await findRow(db, 'spoolFiles', { id, presence: null })))
    refuse(`Spool file ${id} was deleted meanwhile`);
}

export async function* eachPage(db: Db, { id, pageCount }: Paged): AsyncGenerator<string> {
  for (let first = 1; first <= pageCount; first += PAGES_A_QUERY)
    yield* await storedPages(db, id, first, PAGES_A_QUERY);
  await requireStillStored(db, id);
}

async function* storedText(db: Db, file: Paged): AsyncGenerator<Buffer> {
  let index = 0;
  for await (const pages of streamInBatchesOf(PAGES_A_QUERY, eachPage(db, file)))
    yield Buffer.from(pages.map((page) => pageAsPrinted(page, index++)).join(''));
}

/** In parts, which are read as they are asked for. Undefined when the file is not stored in that format. */
export async function storedContent(
  db: Db,
  file: Paged,
  format: SpoolFormat,
): Promise<AsyncIterable<Buffer> | undefined> {
  if (format === 'text') return file.pageCount === 0 ? undefined : storedText(db, file);
  const key = { fileId: file.id, format };
  async function* partsFrom(part: { content: Buffer } | undefined): AsyncGenerator<Buffer> {
    for (let number = 1; part; number++) {
      yield part.content;
      part = await findRow(db, 'spoolParts', { ...key, number });
    }
    await requireStillStored(db, file.id);
  }
  const first = await findRow(db, 'spoolContents', key);
  return first && partsFrom(first);
}

/** Pages count from 1; lines and columns from 0. */
export interface TextPosition {
  readonly page: number;
  readonly line: number;
  readonly column: number;
}

export async function pageLines({ db }: Context, file: { id: number }, page: number): Promise<string[]> {
  const [text] = await storedPages(db, file.id, page, 1);
  return text?.split('\n') ?? refuse(`Spool file ${file.id} has no page ${page}`, 'page');
}

const comparable = (text: string): string => withoutAccents(text).toLowerCase();

/** The first line from `start` on that holds `text`, whatever its case and accents. */
export async function findText(
  { db }: Context,
  file: { id: number; pageCount: number },
  text: string,
  start: Omit<TextPosition, 'column'>,
): Promise<TextPosition | undefined> {
  const wanted = comparable(text);
  for (let first = start.page; first <= file.pageCount; first += PAGES_A_QUERY) {
    for (const [index, content] of (await storedPages(db, file.id, first, PAGES_A_QUERY)).entries()) {
      const page = first + index;
      for (const [line, words] of comparable(content).split('\n').entries()) {
        const column = page === start.page && line < start.line ? -1 : words.indexOf(wanted);
        if (column >= 0) return { page, line, column };
      }
    }
    await nextTurn();
  }
  return undefined;
}
