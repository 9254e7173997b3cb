/** The items under their keys, both in the order in which they came. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A sorted copy. `keyOf` gives texts to compare, the most significant first. */
export function sortedBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => readonly string[]): Item[] {
  return Array.from(items, (item) => ({ item, key: keyOf(item).join('\0') }))
    .sort((first, second) => (first.key < second.key ? -1 : Number(first.key > second.key)))
    .map(({ item }) => item);
}

/** All of the items that come one at a time. */
export async function listOf<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const list: Item[] = [];
  for await (const item of items) list.push(item);
  return list;
}
