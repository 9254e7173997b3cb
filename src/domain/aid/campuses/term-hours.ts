// A student's credits in one term at each campus, and which of those campuses is home.
import type { Hours } from '#values/hundredths';

export interface CampusHours {
  readonly campus: string;
  readonly program: string | null;
  readonly credits: Hours;
}

/** The home campus first, then the hosts. Empty for a term that is not on file. */
export type TermHours = readonly CampusHours[];

/** Ranks a student's campuses for which is home. Having the program counts for more than having credits. */
const claimToHome = ({ program, credits }: CampusHours): number => (program ? 2 : 0) + (credits > 0 ? 1 : 0);

/**
 * Adds or replaces one campus's hours in a term. A campus that is new to the term replaces the home campus, unless the
 * same file also gave the home's hours, or the new campus ranks lower by `claimToHome`. In a tie, the earlier campus
 * stays home.
 */
export function withCampusHours(before: TermHours, given: CampusHours, isHomeInFile: boolean): TermHours {
  const [home, ...hosts] = before;
  const at = before.findIndex(({ campus }) => campus === given.campus);
  const movesHome = home && !isHomeInFile && claimToHome(given) >= claimToHome(home);
  const after = at >= 0 ? before.with(at, given) : movesHome ? [given, ...hosts] : [...before, given];
  return after.toSorted((first, second) => claimToHome(second) - claimToHome(first));
}

/** What an officer should look at, since only one campus may pay. */
export function homeCampusWarning([home, next]: TermHours): string | null {
  if (!home || !next || next.credits === 0 || claimToHome(next) < claimToHome(home)) return null;
  return `${home.campus} pays, not ${next.campus}. Name the program only at the home campus`;
}
