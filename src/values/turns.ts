// Terminals share one thread. A loop over a list of any length therefore stops now and then, to let their keys in.
import { setImmediate } from 'node:timers/promises';

/** Lets other terminals' keys in. For a loop that `mapInTurns` does not fit, such as one that stops early or yields. */
export const nextTurn = (): Promise<void> => setImmediate();

const TURN_MILLISECONDS = 5;

/** Works on one item at a time. Unlike `Promise.all`, it does not fill the queue that other terminals' queries wait in. */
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
