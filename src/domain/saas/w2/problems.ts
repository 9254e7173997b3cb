// What to see to before a file goes to Social Security. None of it stops the file from being made.
import { cutLines, filedName, isNameCut, isPossibleSsn, isState, isZip } from '#formats/efw2-edits';
import { andMore, counted } from '#values/text';
import { corpsName, maskedSsn } from '../types.ts';
import type { W2Change } from './changes.ts';
import { canBeFiled, isBelowZero, isUnspelled, type W2 } from './wages.ts';

/** Gives what is wrong, which may be empty, or false if nothing is. */
type Check = (w2: W2, change: W2Change) => string | false;

const OF_THOSE_FILED: Readonly<Record<string, Check>> = {
  'The SSN is one that is never issued': ({ ssn }) => ssn !== null && !isPossibleSsn(ssn) && maskedSsn(ssn),
  'The SSN is erased, and written as zeros': ({ ssn }) => ssn === null && '',
  'The state is no postal abbreviation': ({ state }) => !isState(state) && state,
  'The ZIP code is not 5 or 9 digits, and is left blank': ({ zip }) => !isZip(zip) && zip,
  'The address is cut in the file': (w2) => cutLines(w2).join(', ') || false,
  'The name is cut in the file': (w2) => isNameCut(w2) && filedName(w2),
  'Box 3 is more than box 5': ({ socialWages, medicareWages }) => socialWages > medicareWages && '',
  'Tax was withheld without wages': (w2) =>
    ((w2.incomeTax > 0 && w2.wages === 0) ||
      (w2.socialTax > 0 && w2.socialWages === 0) ||
      (w2.medicareTax > 0 && w2.medicareWages === 0)) &&
    '',
  'A box is below zero, and written as zero': (_, { wasBelowZero = false }) => wasBelowZero && '',
};

const OF_THOSE_LEFT_OUT: Readonly<Record<string, Check>> = {
  "Left out because the year is below zero; correct the earlier year's W-2": (w2) => isBelowZero(w2) && '',
  'Left out until the name and address have a Latin spelling; do not file yet': (w2) => isUnspelled(w2) && '',
};

/** Of each problem. */
const MOST_LISTED = 1000;
const MOST_IN_A_WARNING = 20;

export interface Problem {
  readonly problem: string;
  readonly studentId: string;
  readonly name: string;
  readonly detail: string;
}

/** Gathered as a file is figured. */
export class Problems {
  /** The first student who is left out because their name has no Latin spelling. */
  unspelled: string | undefined;
  readonly #found = new Map(
    Object.keys({ ...OF_THOSE_FILED, ...OF_THOSE_LEFT_OUT }).map((problem) => [
      problem,
      { count: 0, listed: [] as Problem[] },
    ]),
  );

  check(change: W2Change): void {
    const { correct: w2 } = change;
    if (isUnspelled(w2)) this.unspelled ??= w2.studentId;
    const checks = canBeFiled(w2) ? OF_THOSE_FILED : OF_THOSE_LEFT_OUT;
    for (const [problem, found] of this.#found) {
      const detail = checks[problem]?.(w2, change) ?? false;
      if (detail !== false && found.count++ < MOST_LISTED)
        found.listed.push({ problem, studentId: w2.studentId, name: corpsName(w2), detail });
    }
  }

  get listed(): Problem[] {
    return [...this.#found.values()].flatMap(({ listed }) => listed);
  }

  /** One for each problem that anyone has. */
  get warnings(): string[] {
    return [...this.#found].flatMap(([problem, { count, listed }]) => {
      const ids = listed.slice(0, MOST_IN_A_WARNING).map(({ studentId }) => studentId);
      const more = andMore(count - ids.length);
      return count > 0 ? `${problem}, ${counted(count, 'student')}: ${ids.join(' ')}${more}` : [];
    });
  }
}
