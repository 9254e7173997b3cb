/** A list that may be too long to hold as an array. It can be gone through any number of times. */
export interface Rows<Row> extends Iterable<Row> {
  readonly length: number;
  slice(start: number, end: number): Iterable<Row>;
}

/** Makes an iterable that, unlike a generator, can be read more than once. */
export const repeatable = <Item>(items: () => Iterable<Item>): Iterable<Item> => ({
  [Symbol.iterator]: () => items()[Symbol.iterator](),
});

/** Like `map`, but each row is made only when it is read, and is not kept. */
export function mapped<Row, Made>(rows: Rows<Row>, make: (row: Row, index: number) => Made): Rows<Made> {
  function* made(some: Iterable<Row>, index: number): Generator<Made> {
    for (const row of some) yield make(row, index++);
  }
  return {
    length: rows.length,
    slice: (start, end) => made(rows.slice(start, end), start),
    [Symbol.iterator]: () => made(rows, 0),
  };
}

/** The same for `flatMap`. */
export const flatMapped = <Row, Made>(
  rows: Iterable<Row>,
  make: (row: Row) => Iterable<Made>,
): Iterable<Made> =>
  repeatable(function* () {
    for (const row of rows) yield* make(row);
  });
