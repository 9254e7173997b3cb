/** The items in lists of at most `size`. */
export function* inBatchesOf<Item>(size: number, items: Iterable<Item>): Generator<Item[]> {
  const batch: Item[] = [];
  for (const item of items) if (batch.push(item) === size) yield batch.splice(0);
  if (batch.length > 0) yield batch;
}

/** The same for a stream. */
export async function* streamInBatchesOf<Item>(
  size: number,
  items: AsyncIterable<Item>,
): AsyncGenerator<Item[]> {
  const batch: Item[] = [];
  for await (const item of items) if (batch.push(item) === size) yield batch.splice(0);
  if (batch.length > 0) yield batch;
}
