import { setFlagsFromString } from 'node:v8';

/**
 * For a process that goes through a large file. Left to itself, V8 lets some 100 MB of garbage gather. This costs a few
 * percent of the time, and saves most before the process has loaded its code.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
}
