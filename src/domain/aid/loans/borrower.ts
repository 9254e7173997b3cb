import type { Day } from '#values/day';
import { refuse } from '#values/refusal';
import type { Student } from '../../students/types.ts';

export interface Borrower {
  readonly studentId: string;
  readonly lastName: string;
  readonly firstName: string;
  readonly ssn: string;
  readonly birthDate: Day;
  readonly address1: string;
  readonly address2: string;
  readonly city: string;
  readonly state: string;
  /** Nine digits. */
  readonly zip: string;
}

function lacks(what: string): never {
  return refuse(`The student's record lacks ${what}. Import students again with it`);
}

/** The student as a lender must be told of them. */
export function borrowerOf(student: Student): Borrower {
  const zip = student.zip?.replace(/[- ]/g, '') ?? '';
  return {
    ...student,
    ssn: student.ssn ?? lacks('an SSN'),
    birthDate: student.birthDate ?? lacks('a birth date'),
    address1: student.address1 ?? lacks('an address'),
    address2: student.address2 ?? '',
    city: student.city ?? lacks('a city'),
    state: student.state?.length === 2 ? student.state : lacks('a state of two letters'),
    zip: /^\d{5}(\d{4})?$/.test(zip) ? zip.padEnd(9, '0') : lacks('a ZIP code'),
  };
}
