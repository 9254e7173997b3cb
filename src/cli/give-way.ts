import { existsSync, readdirSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';

const LINUX_THREADS = '/proc/self/task';

/** Lets a server's terminals have the processor first. On Linux each thread has a priority of its own. */
export function giveWayToTerminals(): void {
  for (const id of existsSync(LINUX_THREADS) ? readdirSync(LINUX_THREADS).map(Number) : [process.pid]) {
    try {
      setPriority(id, Math.max(getPriority(id), constants.priority.PRIORITY_BELOW_NORMAL));
    } catch {
      // The thread has ended, or a sandbox forbids it. The work is the same either way.
    }
  }
}
