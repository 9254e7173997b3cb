/** Limits work that can wait. */
export interface Ration {
  isSpent(): boolean;
  spend<T>(work: () => Promise<T>): Promise<T>;
}

interface Terms {
  /** Of one processor's time. */
  readonly share: number;
  /** The most that is saved up while it goes unused. */
  readonly reserveMilliseconds: number;
}

export function processorRation({ share, reserveMilliseconds }: Terms): Ration {
  let left = reserveMilliseconds;
  let countedAt = performance.now();
  return {
    isSpent() {
      const now = performance.now();
      left = Math.min(reserveMilliseconds, left + (now - countedAt) * share);
      countedAt = now;
      return left <= 0;
    },
    async spend(work) {
      const before = process.cpuUsage();
      const result = await work();
      const { user, system } = process.cpuUsage(before);
      left -= (user + system) / 1000;
      return result;
    },
  };
}
