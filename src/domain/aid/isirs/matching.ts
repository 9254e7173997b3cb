import type { Day } from '#values/day';
import { searchKey } from '#values/text';

export interface Particulars {
  readonly ssn: string | null;
  readonly birthDate: Day | null;
  readonly lastName: string;
}

/** `O'Neil-Díaz` is `ONEIL DIAZ` on a form that takes no accents or punctuation. */
export const lettersOf = (name: string): string => searchKey(name).replace(/[^\p{L}\p{N}]/gu, '');

/** What is missing on either side does not agree. */
export function differences(first: Particulars, second: Particulars): string[] {
  return [
    ...(first.ssn !== null && first.ssn === second.ssn ? [] : ['SSN']),
    ...(first.birthDate !== null && first.birthDate === second.birthDate ? [] : ['birth date']),
    ...(lettersOf(first.lastName) === lettersOf(second.lastName) ? [] : ['last name']),
  ];
}

/** Two transactions of one person, with nothing changed that identifies them. */
export function isSameApplicant<T extends Particulars & { readonly personUuid: string }>(
  first: T,
  second: T,
): boolean {
  const sameIds =
    first.personUuid !== '' && first.personUuid === second.personUuid && first.ssn === second.ssn;
  return (
    sameIds &&
    first.birthDate === second.birthDate &&
    lettersOf(first.lastName) === lettersOf(second.lastName)
  );
}

export type Match = { readonly studentId: string } | { readonly cause: string };

/** The one student who agrees in all three, among those with the applicant's SSN. */
export function matchOf(
  applicant: Particulars,
  withSsn: readonly (Particulars & { studentId: string })[],
): Match {
  const agreeing = withSsn.filter((student) => differences(applicant, student).length === 0);
  const [only] = agreeing;
  if (only)
    return agreeing.length === 1 ? { studentId: only.studentId } : { cause: 'Several students agree' };
  if (applicant.ssn === null) return { cause: 'The ISIR has no SSN' };
  const [nearest] = withSsn
    .map((student) => differences(applicant, student))
    .sort((a, b) => a.length - b.length);
  return { cause: nearest ? `Other ${nearest.join(', ')}` : 'No student has the SSN' };
}
