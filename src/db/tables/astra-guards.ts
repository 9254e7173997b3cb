import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Cents, Points } from '#values/hundredths';
import type { Period } from '#values/term';

export interface AstraGuardTables {
  /** Keeps a line off the qual's rosters from a period on. Letting the line go removes the row. */
  rosterHolds: {
    id: Generated<number>;
    qual: string;
    payClass: 'P1' | 'L1';
    employeeId: string;
    glCode: string;
    bankRate: Cents;
    fromPeriod: Period;
    reason: string;
    userId: string;
    heldOn: Day;
  };
  /** The marks that a roster's last signer saw. */
  rosterMarks: {
    id: Generated<number>;
    rosterId: number;
    employeeId: string;
    glCode: string;
    bankRate: Cents;
    word:
      | 'HELD'
      | 'BACK PAY'
      | 'RECOVERY'
      | 'CANCELLED'
      | 'INACTIVE'
      | 'SUBS HIGH'
      | 'MOVED'
      | 'UNEARNED'
      | 'PAID TWICE';
    text: string;
  };
  /**
   * Changes to a class that the nightly feed sent and that its assignments did not allow. A column with no such change
   * is null.
   */
  waitingClasses: {
    classId: number;
    qual: string | null;
    points: Points | null;
    startDate: Day | null;
    endDate: Day | null;
    receivedOn: Day;
    /** The coordinator who kept the class as it was. The row stays, so that the same news does not ask again. */
    declinedBy: string | null;
  };
}
