import { columnLetters } from '#formats/xlsx';
import { refuse } from '#values/refusal';
import {
  type Convention,
  DATE_ORDER,
  type DateOrder,
  DECIMAL_MARK,
  type DecimalMark,
  type Evidence,
} from './cell-values.ts';
import type { FoundColumn, Layout } from './layout.ts';
import { RowQueue } from './row-queue.ts';
import { type Cell, LIMITS, type MergedCells, type TableRow, type Watchers } from './table/table.ts';

const ROWS_A_BATCH = 500;
const CELLS_REMEMBERED = 2000;
/**
 * What becomes of accented letters in a file that was saved or joined in the wrong encoding. No real name has these.
 */
const GARBLED = /\ufffd|Ã[\xa0-\xbf‰‘]|â€|[a-z][‚ƒ„†‡ˆ‰Š‹ŒŽ]|[a-z][¡-¤][a-z]/;

/** A row with one cell for each field of the layout. */
export interface GatheredRow extends TableRow {
  /** It has more cells than the header, so that they may have slipped. */
  readonly overlong: boolean;
}

/** The rows below the header, and what each column shows of how it is written. */
export interface Gathered {
  readonly batches: Iterable<readonly GatheredRow[]>;
  readonly count: number;
  readonly dates: ReadonlyMap<FoundColumn, Evidence<DateOrder>>;
  readonly decimal: ReadonlyMap<FoundColumn, Evidence<DecimalMark>>;
  readonly warnings: readonly string[];
}

function evidenceCollector<Way extends string>(
  convention: Convention<Way>,
  fields: readonly FoundColumn[],
): { evidence: Map<FoundColumn, Evidence<Way>>; see(cells: readonly Cell[]): void } {
  const evidence = new Map(fields.map((field) => [field, new Map<Way, number>()]));
  const shown = new Map<string, Way | undefined>();
  return {
    evidence,
    see(cells) {
      for (const [{ position }, counts] of evidence) {
        const cell = cells[position];
        if (typeof cell !== 'string') continue;
        if (shown.size > CELLS_REMEMBERED) shown.clear();
        if (!shown.has(cell)) shown.set(cell, convention.shownBy(cell));
        const way = shown.get(cell);
        if (way) counts.set(way, (counts.get(way) ?? 0) + 1);
      }
    },
  };
}

export async function gather(layout: Layout, onProgress?: (fraction: number) => void): Promise<Gathered> {
  const { table, headers, fields } = layout;
  const ofForm = (form: string): FoundColumn[] => fields.filter(({ column }) => column.form === form);
  const dates = evidenceCollector(DATE_ORDER, ofForm('day'));
  const decimal = evidenceCollector(DECIMAL_MARK, ofForm('number'));
  const batches = new RowQueue<GatheredRow>(
    ({ line, overlong, cells }) => [line, overlong, cells],
    ([line, overlong, cells]) => ({ line, overlong, cells }) as GatheredRow,
  );
  const unheaded = new Set<number>();
  let batch: GatheredRow[] = [];
  let count = 0;
  let garbledLine: number | undefined;

  const onMerged = ({ range, position, line }: MergedCells): void => {
    if (line > layout.line && fields.some((field) => field.position === position)) {
      refuse(`Cells ${range} are merged across rows. Unmerge them and give each row its value`);
    }
  };

  const onOutlier: Watchers['onOutlier'] = ({ position, line }) => {
    if (fields.some((field) => field.position === position)) {
      refuse(`Cell ${columnLetters(position)}${line} is too far to the right. Delete the empty columns`);
    }
    if (line >= layout.line && !headers[position]) unheaded.add(position);
  };

  for await (const rows of table.rows({ onProgress, onMerged, onOutlier })) {
    for (const { line, cells } of rows) {
      // Reports repeat their header on each page.
      if (line <= layout.line || fields.every(({ position, header }) => cells[position] === header)) continue;
      if (++count > LIMITS.rows) refuse(`The file has more than ${LIMITS.rows} rows. Split it`);
      let overlong = false;
      for (let position = 0; position < cells.length; position++) {
        if (cells[position] === '' || headers[position]) continue;
        if (table.delimiter && position >= headers.length) overlong = true;
        else unheaded.add(position);
      }
      if (!overlong) for (const { see } of [dates, decimal]) see(cells);
      if (!garbledLine && cells.some((cell) => typeof cell === 'string' && GARBLED.test(cell)))
        garbledLine = line;
      batch.push({ line, cells: fields.map(({ position }) => cells[position] ?? ''), overlong });
      if (batch.length < ROWS_A_BATCH) continue;
      batches.put(batch);
      batch = [];
    }
  }
  batches.put(batch);
  const warnings = [...unheaded].map((at) => `Column ${columnLetters(at)} has no header and is ignored`);
  if (garbledLine)
    warnings.push(
      `Line ${garbledLine} has letters that look garbled. If so, save the file as "CSV UTF-8" and load it again`,
    );
  return { batches, count, dates: dates.evidence, decimal: decimal.evidence, warnings };
}
