import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Cents, Hours } from '#values/hundredths';
import type { Period, Term } from '#values/term';
import type { Flag } from '../columns.ts';

export interface AstraAdjustmentTables {
  /** What a signed line is made of. Stored only where that is at several rates, or belongs to another term. */
  lineParts: {
    rosterLineId: number;
    sequence: number;
    paidIn: Period;
    kind: 'work' | 'absent' | 'substitute';
    /** Of work. */
    portionId: number | null;
    /** Of absent and substitute hours: the period for which they were entered. */
    period: Period | null;
    term: Term;
    hours: Hours;
    hourlyRate: Cents;
  };
  /** Hours that were paid at one rate and are due at another. Hours that were not earned are due at zero. */
  adjustments: {
    id: Generated<number>;
    employeeId: string;
    qual: string;
    payClass: 'P1' | 'L1';
    glCode: string;
    term: Term;
    /** The hours went into the bank, and not into a check. */
    banked: Flag;
    hours: Hours;
    paidRate: Cents;
    dueRate: Cents;
    /** Below zero for an overpayment. */
    amount: Cents;
    /** The amount, less its released lines and its settlements. Zero once dismissed. */
    outstanding: Cents;
    cause: string;
    explanation: string;
    /** The users whose changes led to it, with blanks between them. None of them may answer it. */
    changedBy: string;
    proposedOn: Day;
    /** `inherited` is a difference that was there before the upgrade. It acts as a dismissed one, and is never shown. */
    state: 'proposed' | 'approved' | 'dismissed' | 'inherited';
    /** Set once a dismissed difference no longer exists. Should it come back, it is proposed again. */
    lapsed: Generated<Flag>;
    answeredBy: string | null;
    answeredOn: Day | null;
    /** Why it was dismissed. */
    reason: Generated<string>;
  };
  /** As level 1 signed them. A recovery's hours and gross are below zero. */
  adjustmentLines: {
    rosterId: number;
    adjustmentId: number;
    name: string;
    hours: Hours;
    hourlyRate: Cents;
    gross: Cents;
  };
  /** What has settled an adjustment other than a check. An amount has the sign of its adjustment. */
  adjustmentSettlements: {
    id: Generated<number>;
    adjustmentId: number;
    kind: 'repaid' | 'written off' | 'offset' | 'banked';
    amount: Cents;
    day: Day;
    userId: string;
    reason: string;
  };
}
