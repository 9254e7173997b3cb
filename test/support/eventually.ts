import { vi } from 'vitest';

/** Far longer than anything takes on a busy machine. Only a test that fails waits so long. */
const PATIENCE_MILLISECONDS = 120_000;

/** Tries `check` until it stops throwing. Give a longer `interval` where a try is costly. */
export const eventually = (check, interval = 10) =>
  vi.waitFor(check, { timeout: PATIENCE_MILLISECONDS, interval });
