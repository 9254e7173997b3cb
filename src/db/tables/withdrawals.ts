import type { Day } from '#values/day';
import type { Cents, Hours } from '#values/hundredths';
import type { SisTerm } from '#values/sis-term';
import type { Flag } from '../columns.ts';
import type { StudentYear } from './financial-aid.ts';

export interface WithdrawalTables {
  /** The credits with which a day began, for each day on which they changed. */
  creditChanges: { studentId: string; term: SisTerm; day: Day; creditsBefore: Hours };
  /**
   * An officer's decisions about figures from COD and other schools. Shares of an award are in thousandths of a
   * percent.
   */
  pellDecisions: StudentYear & {
    usedElsewhere: number | null;
    /** What the ISIR showed when the officer confirmed `usedElsewhere`. Null where it was unreadable. */
    shownElsewhere: number | null;
    /** COD's figures on this report and those before it no longer limit the award. */
    codHeededAfter: number;
  };
  /** A disbursement that the site's former system released. */
  pellOpenings: StudentYear & {
    term: SisTerm;
    amount: Cents;
    day: Day;
    sequence: number;
    /** An officer has let Greenbar's calculation change it. */
    adjustable: Flag;
  };
  withdrawals: StudentYear & {
    term: SisTerm;
    date: Day;
    /** When the school learned of it. The deadlines run from then. */
    determinedDate: Day;
    charges: Cents;
    attended: Flag;
    /** Those that the student began, in place of what the enrollments say. */
    credits: Hours | null;
    /** The Pell was paid after attendance had ended. */
    paidLate: Flag;
    /** The student's last report to COD when it was entered. What went later is no part of the aid paid. */
    lastReportId: number;
    /** JSON of the facts that the return was worked out from. */
    worksheet: string;
    noticeDate: Day | null;
    fundsDate: Day | null;
    settledDate: Day | null;
    /** JSON of each task's amount when the day on which it was done was typed. */
    doneFor: string;
    /** Pell that the student has paid back to the school. */
    repaid: Cents;
  };
  /** A loan's disbursement that came before the site moved in. */
  loanOpenings: { loanId: number; number: number; day: Day; net: Cents };
}
