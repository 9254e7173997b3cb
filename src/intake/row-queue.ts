import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** A row's values in a list, which packs several times as fast as an object. */
type Flat = readonly unknown[];

/**
 * Holds a file's rows between one stage and the next, compressed: they take about a tenth of the file's size. Unlike
 * `Packed`, it does not go through JSON, so a column may be read as a value that JSON cannot hold.
 */
export class RowQueue<Row> {
  readonly #batches: Uint8Array[] = [];
  readonly #flatten: (row: Row) => Flat;
  readonly #restore: (flat: Flat) => Row;

  constructor(flatten: (row: Row) => Flat, restore: (flat: Flat) => Row) {
    [this.#flatten, this.#restore] = [flatten, restore];
  }

  put(batch: readonly Row[]): void {
    // A copy, since zlib gives a part of a larger buffer.
    this.#batches.push(new Uint8Array(deflateRawSync(serialize(batch.map(this.#flatten)), { level: 1 })));
  }

  /** Oldest first. */
  *[Symbol.iterator](): Generator<Row[]> {
    for (const packed of this.#batches)
      yield (deserialize(inflateRawSync(packed)) as Flat[]).map(this.#restore);
  }
}
