import type { Role } from '#domain/access/actor';
import type { Site } from '#domain/site/context';

/** Where the demo's clock is left: a Monday, with period 2025-13 frozen for signing and 2025-14 open. */
export const DEMO_TIME = '2026-02-23 09:00';

/** Something that happened in the demo's past. */
export interface DemoStep {
  /** `2026-01-05 09:00`. The steps of all parts run in order of time, with the training clock set to it. */
  readonly at: string;
  run(site: Site): Promise<unknown>;
}

/** One application's share of the demo: the default export of a file under `parts/`. */
export interface DemoPart {
  readonly users: Readonly<Record<string, readonly Role[]>>;
  /** For the sign-on screen, which has room for 10 lines of 76 in all. */
  readonly notice: readonly string[];
  readonly steps: readonly DemoStep[];
}
