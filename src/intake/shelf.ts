import { deserialize, serialize } from 'node:v8';

const LOTS_KEPT_AS_THEY_ARE = 250;

/** Holds a file's rows between one stage and the next. Those of a very large file are packed outside the heap. */
export class Shelf<Lot extends object> {
  readonly #lots: (Lot | Buffer)[] = [];

  put(lot: Lot): void {
    this.#lots.push(this.#lots.length < LOTS_KEPT_AS_THEY_ARE ? lot : serialize(lot));
  }

  /** Empties the shelf, in the order in which it was filled. */
  *take(): Generator<Lot> {
    for (let lot; (lot = this.#lots.shift());) yield Buffer.isBuffer(lot) ? (deserialize(lot) as Lot) : lot;
  }
}
