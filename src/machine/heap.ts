// How far the heap may grow between full collections. By itself V8 lets garbage pile up to four times what is in use.
import { setFlagsFromString } from 'node:v8';

const [LEAST_PERCENT, MOST_PERCENT] = [15, 150];
const TERMINALS_A_PERCENT = 50;

let percent = LEAST_PERCENT;

export const keepHeapSmall = (): void => setFlagsFromString(`--heap-growing-percent=${percent}`);

/**
 * A terminal keeps its screen until its next key, long enough that only a full collection frees it. In a small heap a
 * crowd would cause one every two seconds, which triples the wait of its slowest keys.
 */
export function fitHeapTo(terminals: number): void {
  const fitting = Math.min(LEAST_PERCENT + Math.floor(terminals / TERMINALS_A_PERCENT), MOST_PERCENT);
  if (fitting === percent) return;
  percent = fitting;
  keepHeapSmall();
}
