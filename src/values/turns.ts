// Terminals share one thread. A loop over a list of any length therefore stops now and then, to let their keys in.
import { setImmediate as nextTurn } from 'node:timers/promises';

const TURN_MILLISECONDS = 5;

/** One item after another, and so unlike `Promise.all` it never fills the queue that others' queries wait in. */
export async function mapInTurns<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item) => Result | Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let since = performance.now();
  for (const item of items) {
    results.push(await work(item));
    if (performance.now() - since < TURN_MILLISECONDS) continue;
    await nextTurn();
    since = performance.now();
  }
  return results;
}
