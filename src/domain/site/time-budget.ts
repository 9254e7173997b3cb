/** A share of a server's time, for work that can wait. */
export interface TimeBudget {
  /** How much of the reserve is there, from 1 down. Below 0 it is overdrawn. */
  left(): number;
  isBeingSpent(): boolean;
  spend<T>(work: () => Promise<T>): Promise<T>;
}

interface Limits {
  readonly share: number;
  /** The most that is saved up while it goes unused. */
  readonly reserveMilliseconds: number;
}

/** Work counts while it is under way, so that a crowd cannot all begin on the same reserve. */
export function timeBudget(
  { share, reserveMilliseconds }: Limits,
  clock = (): number => performance.now(),
): TimeBudget {
  let [saved, underWay, countedAt] = [reserveMilliseconds, 0, clock()];

  function left(): number {
    const now = clock();
    saved = Math.min(reserveMilliseconds, saved + (now - countedAt) * (share - underWay));
    // The overdraft is capped, or after a rush the work would wait for minutes.
    saved = Math.max(saved, -reserveMilliseconds);
    countedAt = now;
    return saved / reserveMilliseconds;
  }

  return {
    left,
    isBeingSpent: () => underWay > 0,
    spend(work) {
      left();
      underWay++;
      return work().finally(() => (left(), underWay--));
    },
  };
}
