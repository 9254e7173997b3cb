import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Cents, Hours } from '#values/hundredths';
import type { AidYear, SisTerm } from '#values/sis-term';
import type { Flag } from '../columns.ts';

export interface StudentYear {
  studentId: string;
  aidYear: AidYear;
}

interface Enrollment extends StudentYear {
  term: SisTerm;
  /** The home campus. */
  campus: string;
  program: string | null;
  /** Those at host campuses included. */
  credits: Hours;
  career: 'UGRD' | 'GRAD';
  /** For a whole academic year at this term's load. */
  costOfAttendance: Cents | null;
}

interface IsirTables {
  /** A row counts only once its file is `taken`. */
  isirs: {
    id: Generated<number>;
    fileId: number;
    transactionUuid: string;
    personUuid: string;
    aidYear: AidYear;
    transactionNumber: number;
    processedDate: Day | null;
    lastName: string;
    firstName: string;
    searchKey: string;
    ssn: string | null;
    birthDate: Day | null;
    sai: number | null;
    state: 'staged' | 'suspended' | 'ignored' | 'loaded';
    /** Why it is suspended. */
    cause: Generated<string>;
    studentId: string | null;
    /** The officer who chose the student, where the particulars did not agree. */
    linkedBy: string | null;
  };
  /** The record as it came, tax information included. It is mostly blanks, so it is kept deflated. */
  isirRecords: { isirId: number; deflated: Buffer };
  correctionFieldNumbers: { field: string; number: number };
  /** `content` is null until the batch is written, and again once it is in the outbox. */
  correctionBatches: {
    id: Generated<number>;
    aidYear: AidYear;
    campus: Generated<string>;
    content: string | null;
    remark: Generated<string>;
    outboxFileId: number | null;
    sentDate: Day | null;
  };
  /** `isirId` and `fieldNumber` are set when the correction joins a batch, and then stay. */
  isirCorrections: StudentYear & {
    id: Generated<number>;
    field: string;
    value: string;
    userId: string;
    enteredDate: Day;
    batchId: number | null;
    isirId: number | null;
    fieldNumber: number | null;
    error: string | null;
  };
}

interface PellTables {
  enrollments: Enrollment;
  /** An enrollment as the term build last saw it, with the credits that count for Pell. */
  aidTerms: Enrollment & {
    fullTimeCredits: Hours;
    intensity: number;
    pell: Cents;
    builtDate: Day;
    /** When Pell was first worked out for it, or an officer counted it again, and on what credits. */
    firstCalculated: Day | null;
    firstCredits: Hours | null;
    /** What was released for a term that `waits` does not change until an officer acts. */
    standing: 'usual' | 'waits' | 'withdrawn';
    /** JSON of the notices that the work list has been given about it. */
    notices: string;
  };
  /** What an officer has decided. */
  pellReviews: StudentYear & {
    held: Flag;
    verification: 'V' | 'S' | 'W' | null;
    cFlagResolved: Flag;
    otherGrants: Cents | null;
    /** In thousandths of a percent. It replaces the ISIR's. */
    lifetimeUsed: number | null;
  };
  pellAwards: StudentYear & {
    isirId: number;
    /** For a full year at full time. */
    scheduled: Cents;
    /** What is originated: the most that may be disbursed. */
    amount: Cents;
    /** Of the terms. */
    total: Cents;
    cost: Cents | null;
    verification: string | null;
    /** What keeps disbursements from being released. */
    waitsFor: string | null;
    /** The steps of the calculation, one to a line. */
    reasons: string;
    /** Of this year's award, by other schools, in thousandths of a percent. */
    usedElsewhere: number;
    resend: Generated<Flag>;
  };
  codDocuments: {
    id: Generated<number>;
    documentId: string;
    campus: Generated<string>;
    aidYear: AidYear;
    sentDate: Day;
    outboxFileId: number;
    awardCount: number;
    totalAwarded: Cents;
    totalDisbursed: Cents;
  };
  pellReports: StudentYear & {
    id: Generated<number>;
    codDocumentId: number;
    isirId: number;
    amount: Cents;
    cost: Cents | null;
    verification: string | null;
  };
  pellReportLines: {
    reportId: number;
    number: number;
    sequence: number;
    amount: Cents;
    day: Day;
    released: Flag;
    intensity: number;
  };
  /** Number 0 answers the award, and the others its disbursements. */
  pellAnswers: {
    reportId: number;
    number: number;
    code: 'A' | 'R' | 'D' | 'C';
    edits: string;
    /** Where COD corrected the amount. */
    keptAmount: Cents | null;
    /** In thousandths of a percent. */
    lifetimeUsed: number | null;
    fileId: number;
  };
}

interface LoanTables {
  lenders: { lenderId: string; name: string };
  loans: {
    id: Generated<number>;
    uniqueId: string;
    campus: Generated<string>;
    studentId: string;
    lenderId: string;
    certifiedDate: Day;
    beginDate: Day;
    endDate: Day;
    gradeLevel: string;
    enrollment: 'F' | 'H' | 'L';
    completionDate: Day;
    cost: Cents;
    otherAid: Cents;
    amount: Cents;
    cancelledDate: Day | null;
    /** The lender has yet to be told of it, or of a change to it. */
    unsent: Flag;
    /** A CommonLine status letter. */
    lenderStatus: string | null;
    statusDate: Day | null;
    sequence: number | null;
    guaranteeDate: Day | null;
    guaranteedAmount: Cents | null;
    errors: Generated<string>;
    /** The last transmission that the lender has not refused. The next change is worked out from its terms. */
    heldTransmissionId: number | null;
    /** JSON of the terms that the lender held when the site moved in. */
    openingTerms: string | null;
  };
  loanDisbursements: { loanId: number; number: number; day: Day; amount: Cents };
  loanTransmissions: {
    id: Generated<number>;
    loanId: number;
    outboxFileId: number;
    sentDate: Day;
    kind: 'application' | 'correction' | 'termination' | 'change' | 'cancellation';
    /** JSON of the loan's terms as sent. */
    terms: string;
    basedOn: number | null;
  };
  /** A line of a lender's roster: new, reissued or adjusted. */
  loanPayments: {
    id: Generated<number>;
    loanId: number;
    number: number;
    kind: 'N' | 'R' | 'A';
    rosterCreated: string;
    fileId: number;
    releaseDate: Day | null;
    gross: Cents;
    /** Withheld from the gross, less what the lender paid of them. */
    fees: Cents;
    net: Cents;
    cancelled: Cents;
    method: string;
  };
}

export interface FinancialAidTables extends IsirTables, PellTables, LoanTables {
  /** What waits for an officer. A row goes when it is dealt with. */
  aidAlerts: StudentYear & {
    id: Generated<number>;
    topic:
      | 'Pell waits'
      | 'Pell rejected'
      | 'COD figure'
      | 'Withdrawal'
      | 'Correction'
      | 'Loan'
      | 'Campus'
      | 'Program'
      | 'Unanswered'
      | 'Overaward'
      | 'Progress'
      | 'Identity';
    /** Tells a student's loans apart. */
    reference: string;
    text: string;
    raisedDate: Day;
  };
}
