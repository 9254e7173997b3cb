// A long report needs its rows more than once, and "Page 1 of 6000" needs its last page first. Deflated, they take a
// fiftieth or so of what objects would. A scratch file would take less, but would lay an encrypted site's text on the disk.
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Rows } from './rows.ts';

const BLOCK_LENGTH = 60_000;
/** What is sorted at one time. The sorted runs are then merged. */
const RUN_LENGTH = 2_000_000;

type Source<Row> = Iterable<Row> | AsyncIterable<Row>;

/** Rows that are kept deflated. Each must be plain data, as JSON holds it, and is read back as a copy. */
export class Packed<Row> implements Rows<Row> {
  length = 0;
  /** Each with the number of rows up to its end. */
  readonly #blocks: { readonly end: number; readonly bytes: Uint8Array }[] = [];
  #open: string[] = [];
  #openLength = 0;

  static async from<Row>(rows: Source<Row>): Promise<Packed<Row>> {
    const packed = new Packed<Row>();
    for await (const row of rows) packed.push(row);
    return packed;
  }

  /** Sorted as `sortedBy` does. */
  static async sorted<Row>(rows: Source<Row>, keyOf: (row: Row) => readonly string[]): Promise<Packed<Row>> {
    type Keyed = [key: string, json: string];
    const runs: Packed<Keyed>[] = [];
    let [unsorted, length]: [Keyed[], number] = [[], 0];
    const endRun = (): void => {
      const run = new Packed<Keyed>();
      unsorted.sort(([first], [second]) => (first < second ? -1 : Number(first > second)));
      for (const [key, json] of unsorted) run.#pushJson(`[${JSON.stringify(key)},${json}]`);
      runs.push(run);
      [unsorted, length] = [[], 0];
    };
    for await (const row of rows) {
      const json = JSON.stringify(row);
      unsorted.push([keyOf(row).join('\0'), json]);
      if ((length += json.length) > RUN_LENGTH) endRun();
    }
    endRun();
    const packed = new Packed<Row>();
    for (const row of merged(runs as Iterable<[string, unknown]>[])) packed.push(row as Row);
    return packed;
  }

  push(row: Row): void {
    this.#pushJson(JSON.stringify(row));
  }

  #pushJson(json: string): void {
    this.#open.push(json);
    this.length += 1;
    if ((this.#openLength += json.length) < BLOCK_LENGTH) return;
    // Copied, since zlib's result is a window on a larger buffer.
    const bytes = new Uint8Array(deflateRawSync(`[${this.#open.join()}]`, { level: constants.Z_BEST_SPEED }));
    this.#blocks.push({ end: this.length, bytes });
    [this.#open, this.#openLength] = [[], 0];
  }

  *slice(start: number, end: number): Generator<Row> {
    let first = 0;
    for (const block of [...this.#blocks, { end: this.length, bytes: undefined }]) {
      if (first >= end) return;
      if (block.end > start) {
        const json = block.bytes ? inflateRawSync(block.bytes).toString() : `[${this.#open.join()}]`;
        yield* (JSON.parse(json) as Row[]).slice(Math.max(0, start - first), end - first);
      }
      first = block.end;
    }
  }

  [Symbol.iterator](): Iterator<Row> {
    return this.slice(0, this.length);
  }
}

/** Of rows with equal keys, those of the earlier run come first. */
function* merged<Row>(runs: readonly Iterable<[key: string, row: Row]>[]): Generator<Row> {
  const heads = runs.flatMap((run) => {
    const rest = run[Symbol.iterator]();
    const first = rest.next();
    return first.done ? [] : { keyed: first.value, rest };
  });
  while (heads.length > 0) {
    const least = heads.reduce((best, head) => (head.keyed[0] < best.keyed[0] ? head : best));
    yield least.keyed[1];
    const next = least.rest.next();
    if (next.done) heads.splice(heads.indexOf(least), 1);
    else least.keyed = next.value;
  }
}
