import { setTimeout as sleep } from 'node:timers/promises';

/** Longer than a save that waits for the write lock pauses between its tries. */
const GAP_MILLISECONDS = 4;

/** Between two commits of long work, so that a save in another process finds the lock free. */
export const giveWay = (): Promise<void> => sleep(GAP_MILLISECONDS);
