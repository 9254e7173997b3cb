import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Cents, Points } from '#values/hundredths';
import type { Period, Term } from '#values/term';
import type { Flag } from '../columns.ts';

export interface AstraBankTables {
  /** Only for those who have been frozen or audited. */
  bankAccounts: { employeeId: string; frozen: Generated<Flag>; auditDate: Day | null };
  /** Stands between a leave or pay-out, which may be deleted, and its ledger rows, which never change. */
  bankLeaves: { id: Generated<number>; assignmentId: number | null };
  /** The ledger. Each row adds to the three totals of `fromTerm`. */
  bankEntries: {
    id: Generated<number>;
    employeeId: string;
    code: '01' | '02' | '10' | '20' | '21' | '22' | '25' | '30' | '40';
    /** When the activity took place. */
    term: Term;
    /** The term whose points these are. Null for what a leave has overdrawn. */
    fromTerm: Term | null;
    day: Day;
    period: Period | null;
    qual: string | null;
    leaveId: number | null;
    banked: Generated<Points>;
    used: Generated<Points>;
    reserved: Generated<Points>;
    /** Of one point. */
    rate: Cents;
    grandfathered: Generated<Flag>;
    reason: Generated<string>;
    userId: string;
  };
}
