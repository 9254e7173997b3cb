import { distance } from 'fastest-levenshtein';

const MOST_SLIPS = 2;
const MOST_SUGGESTED = 5;

/** `Did you mean a or b? `, of the names that hold `typed` or are spelled nearly like it. Empty without any. */
export function suggestion(typed: string, names: readonly string[]): string {
  const wanted = typed.toLowerCase();
  const near = names.filter((name) => name.includes(wanted) || distance(name, wanted) <= MOST_SLIPS);
  return near.length === 0 || near.length > MOST_SUGGESTED ? '' : `Did you mean ${near.join(' or ')}? `;
}
