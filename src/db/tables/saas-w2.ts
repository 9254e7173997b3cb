import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Cents } from '#values/hundredths';

/** The year's W-2s; W-2s that those lacked; or W-2cs. */
export type W2FileKind = 'original' | 'late' | 'correction';

export interface SaasW2Tables {
  /** A file for Social Security. */
  w2Files: {
    id: Generated<number>;
    taxYear: number;
    kind: W2FileKind;
    name: string;
    sha256: string;
    ein: string;
    /** Null while its records are being stored, before it is in the outbox. */
    madeDay: Day | null;
    /** When someone marked it as filed. */
    filedDay: Day | null;
    filedBy: string | null;
  };
  /** What a file says of a student. In a correction, the whole W-2 as corrected. */
  w2Records: {
    fileId: number;
    studentId: string;
    ssn: string | null;
    firstName: string;
    middleName: string | null;
    lastName: string;
    address1: string;
    address2: string | null;
    city: string;
    state: string;
    zip: string;
    wages: Cents;
    incomeTax: Cents;
    socialWages: Cents;
    socialTax: Cents;
    medicareWages: Cents;
    medicareTax: Cents;
  };
  /**
   * Everyone whose W-2 of a filed year differs from what was reported. Just after a file is marked, it also lists
   * students who have not been compared yet.
   */
  changedW2s: { taxYear: number; studentId: string };
  /** When a center last changed a student's own address. */
  studentMoves: { studentId: string; day: Day };
}
