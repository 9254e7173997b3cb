// Terminals share one thread. A loop over a list of any length therefore stops now and then, to let their keys in.
import { setImmediate as nextTurn } from 'node:timers/promises';

const TURN_MILLISECONDS = 5;

/** `items.map(work)`, a few milliseconds at a time. */
export async function mapInTurns<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let since = performance.now();
  for (const item of items) {
    results.push(work(item));
    if (performance.now() - since < TURN_MILLISECONDS) continue;
    await nextTurn();
    since = performance.now();
  }
  return results;
}
