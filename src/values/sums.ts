import { type Hundredths, sumOf } from './hundredths.ts';

/** The total of each of these columns, under the column's own name. */
export function sumsOf<Item extends Record<Column, Hundredths>, Column extends string>(
  items: readonly Item[],
  ...columns: Column[]
): Pick<Item, Column> {
  const sums = columns.map((column) => [column, sumOf(items, (item): Hundredths => item[column])]);
  return Object.fromEntries(sums) as Pick<Item, Column>;
}

/**
 * Lays the items end to end, and gives those that overlap the range of `length` that starts at `from`, each with the
 * size of its overlap.
 */
export function overlapsOf<Item, T extends Hundredths>(
  items: readonly Item[],
  sizeOf: (item: Item) => T,
  from: number,
  length: number,
): [Item, T][] {
  const overlaps: [Item, T][] = [];
  let end = 0;
  for (const item of items) {
    const start = end;
    end += sizeOf(item);
    const within = Math.min(end, from + length) - Math.max(start, from);
    if (within > 0) overlaps.push([item, within as T]);
  }
  return overlaps;
}
