import type { Site } from '../site/context.ts';

const MOST_DOUBLINGS = 5;
const NAMES_REMEMBERED = 10_000;
const LONGEST_NAME = 32;

// Counted by the name typed, apart from the users table, so that waits grow alike for names that do not exist.
const failuresBySite = new WeakMap<Site, Map<string, number>>();

/** Counts a failure, and gives the multiple of the first delay that it earns: 1, 2, 4 and so on up to 32. */
export function nextDelayFactor(site: Site, typedName: string): number {
  const failures = failuresBySite.get(site) ?? new Map<string, number>();
  failuresBySite.set(site, failures);
  const name = typedName.slice(0, LONGEST_NAME);
  const earlier = failures.get(name) ?? 0;
  // A map keeps insertion order, so its first name is then the one that failed longest ago.
  failures.delete(name);
  failures.set(name, earlier + 1);
  const [oldest = ''] = failures.keys();
  if (failures.size > NAMES_REMEMBERED) failures.delete(oldest);
  return 2 ** Math.min(earlier, MOST_DOUBLINGS);
}

export function forgetFailures(site: Site, name: string): void {
  failuresBySite.get(site)?.delete(name);
}
