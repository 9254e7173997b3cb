import type { Visit } from '../screen.ts';

/** A key that swaps this screen for another on the same key fields. */
export function flipTo(label: string, code: string): { label: string; run(visit: Visit): never } {
  return { label, run: (visit) => visit.switchTo(code) };
}
