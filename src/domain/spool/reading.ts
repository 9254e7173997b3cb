import { setImmediate as letOthersRun } from 'node:timers/promises';
import { refuse } from '#values/refusal';
import { withoutAccents } from '#values/text';
import type { Context } from '../site/context.ts';
import { storedPages } from './contents.ts';
import type { SpoolFile } from './spool-files.ts';

const PAGES_A_QUERY = 25;

/** Pages count from 1; lines and columns from 0. */
export interface Place {
  readonly page: number;
  readonly line: number;
  readonly column: number;
}

export async function pageLines({ db }: Context, file: SpoolFile, page: number): Promise<string[]> {
  const [text] = await storedPages(db, file.id, page, 1);
  return text?.split('\n') ?? refuse(`Spool file ${file.id} has no page ${page}`, 'page');
}

const comparable = (text: string): string => withoutAccents(text).toLowerCase();

/** The first line from `start` on that holds `text`, whatever its case and accents. */
export async function findText(
  { db }: Context,
  file: SpoolFile,
  text: string,
  start: Omit<Place, 'column'>,
): Promise<Place | undefined> {
  const wanted = comparable(text);
  for (let first = start.page; first <= file.pageCount; first += PAGES_A_QUERY) {
    for (const [index, content] of (await storedPages(db, file.id, first, PAGES_A_QUERY)).entries()) {
      const page = first + index;
      for (const [line, words] of comparable(content).split('\n').entries()) {
        const column = page === start.page && line < start.line ? -1 : words.indexOf(wanted);
        if (column >= 0) return { page, line, column };
      }
    }
    await letOthersRun();
  }
  return undefined;
}
