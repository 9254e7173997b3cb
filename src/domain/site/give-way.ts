import { setTimeout as sleep } from 'node:timers/promises';

/** Longer than the pause between a waiting save's tries for the write lock. */
const GAP_MILLISECONDS = 4;

/** Long work calls this between two commits, so that a save in another process finds the lock free. */
export const giveWay = (): Promise<void> => sleep(GAP_MILLISECONDS);
