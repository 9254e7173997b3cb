import type { Generated } from 'kysely';
import type { Day } from '#values/day';
import type { Cents } from '#values/hundredths';
import type { Flag } from '../columns.ts';
import type { MaritalStatus } from './saas-records.ts';

export type RunType = 'regular' | 'termination' | 'allotment' | 'bonus';
export type RunStatus = 'scheduled' | 'running' | 'waiting' | 'verified' | 'finalized';
export type TaxCode = 'FIT' | 'SOC' | 'MED';
export type LineKind = 'earning' | 'tax' | 'deduction' | 'employer' | 'paydue';
/** `equal` is an earning and an equal deduction. `void` is nothing to the student, but still settled with the center. */
export type Treatment = 'equal' | 'debt' | 'bonus' | 'paydue' | 'void';

/** `effectiveDate` is the pay date, and `taxYear` its year. */
type RunDates = { type: RunType; periodBegin: Day; periodEnd: Day; effectiveDate: Day; taxYear: number };

/** One student's pay in one run, or in an Allotment run one allottee's. */
export type PaymentRow = {
  id: number;
  runId: number;
  studentId: string;
  enrollmentId: number;
  center: string;
  /** A payment by check or deposit is always above zero; one that would not be is a statement. */
  method: 'cash' | 'check' | 'statement' | 'deposit';
  gross: Cents;
  /** Taxes included. */
  deductions: Cents;
  paydue: Cents;
  /** Below zero when it is. */
  net: Cents;
  paid: Cents;
  /** For income tax and Medicare. */
  wages: Cents;
  socialWages: Cents;
  maritalStatus: MaritalStatus;
  /** Running total: the tax year's wages, these included. */
  yearWages: Cents;
  /** Running total: paid days through the period's end. Null when the next run cannot go on from this row. */
  paidDays: number | null;
  allotmentId: number | null;
  /** A backout is the payment again, in its own run, with every amount negated. */
  reversesId: number | null;
  correctionId: number | null;
  backoutDate: Day | null;
};

/** A run's rows are written while it runs, and count for something only once its status is `finalized`. */
export interface SaasPayTables {
  /** The rows of one type, marital status and date are the brackets of one table. */
  taxSettings: {
    type: TaxCode;
    maritalStatus: MaritalStatus | '';
    effectiveDate: Day;
    /** Annual. */
    threshold: Cents;
    /** Hundredths of a percent. */
    rate: number;
  };
  payRuns: RunDates & {
    id: Generated<number>;
    runDate: Day;
    /** `running` only holds while the process named by `presence` lives. */
    status: RunStatus;
    presence: string | null;
    step: string | null;
    percent: Generated<number>;
    /** Why the last attempt to run it stopped. */
    failure: string | null;
    /** JSON: the rates, taxes and unpaid statuses that it was figured with. */
    basis: string | null;
    /** The last of `pastChanges` that it took into account. */
    changesThrough: Generated<number>;
    /** The last of `openingChanges` that it could show. */
    openingsThrough: Generated<number>;
    /** A correction touched one of its students after it was figured. */
    outdated: Generated<Flag>;
    ranBy: string | null;
    verifiedBy: string | null;
    /** Of its latest verification. Release 1.0 did not keep it. */
    verifiedDate: Day | null;
    finalizedBy: string | null;
    finalizedDate: Day | null;
    /** Its place in the order of finalizing. */
    sequence: number | null;
    eftFileId: number | null;
  };
  payments: PaymentRow;
  /** A view: the payments of finalized runs, backouts included. */
  finalPayments: PaymentRow & RunDates & { finalizedDate: Day };
  payLines: {
    paymentId: number;
    line: number;
    kind: LineKind;
    code: string;
    amount: Cents;
    itemId: number | null;
    /** For living allowance and transition pay. */
    enrollmentId: number | null;
    /** For living allowance: the period that it pays or makes good, and how many paid days it adds. */
    fromDay: Day | null;
    throughDay: Day | null;
    days: number | null;
    /** JSON: what explains the amount. */
    working: string | null;
  };
  /** Anything owed to or by a student but allowances. What is outstanding is `amount` less its finalized lines. */
  payItems: {
    id: Generated<number>;
    studentId: string;
    source: 'advance' | 'bonus' | 'uncollected' | 'opening' | 'allotment' | 'net' | 'correction';
    /** Its key in the imported file. Null once a row of another student or code has taken its place. */
    reference: string | null;
    code: string;
    treatment: Treatment;
    date: Day;
    /** Zero once cancelled, replaced or backed out. */
    amount: Cents;
    reportedAmount: Cents;
    cancelled: Generated<Flag>;
    /** The center that is reimbursed for it, or that holds the uncollected cash. */
    center: string | null;
    /** The payment that gave rise to it. */
    paymentId: number | null;
    correctionId: number | null;
    recordedDate: Day;
    /** Set by every change, and cleared by the first run that finds nothing outstanding. */
    open: Generated<Flag>;
  };
  /** A run's lines by center, as it was figured: backouts are left out. */
  payTotals: { runId: number; center: string; kind: LineKind; code: string; amount: Cents };
  /** A run's payments by center, as it was figured. Statements and deposits count as checks. */
  centerPay: {
    runId: number;
    center: string;
    students: number;
    gross: Cents;
    wages: Cents;
    socialWages: Cents;
    deductions: Cents;
    paydueCheck: Cents;
    paydueCash: Cents;
    negativeCheck: Cents;
    negativeCash: Cents;
    positiveCheck: Cents;
    positiveCash: Cents;
  };
  /** What a Regular run sends each center, and to which account. */
  transfers: {
    runId: number;
    center: string;
    routingNumber: string;
    accountNumber: string;
    cash: Cents;
    reimbursements: Cents;
    uncollected: Cents;
    carriedIn: Cents;
    sent: Cents;
    carriedOut: Cents;
  };
  /** The advances that a run reimbursed and the uncollected pay that it took back. */
  transferItems: { runId: number; itemId: number; amount: Cents };
  payExceptions: {
    runId: number;
    line: number;
    studentId: string | null;
    center: string | null;
    cause: string;
    /** Set on an exception that reports a change in where money goes. */
    redirects: Generated<Flag>;
  };
  /** The payments drawn for the verifier to look at. */
  spotChecks: {
    runId: number;
    line: number;
    category: string;
    studentId: string;
    center: string;
    net: Cents;
  };
  /** The students whose net differs most from the last run of the type. Null is no payment. */
  netChanges: {
    runId: number;
    line: number;
    studentId: string;
    center: string;
    lastNet: Cents | null;
    net: Cents | null;
  };
  /** A data correction (`advance`) or an enrollment in error. */
  corrections: {
    id: Generated<number>;
    kind: 'advance' | 'enrollment';
    studentId: string;
    enrollmentId: number;
    ticket: string;
    reason: string;
    status: 'pending' | 'approved' | 'rejected';
    submittedBy: string;
    submittedEpochMilliseconds: number;
    decidedBy: string | null;
    decidedEpochMilliseconds: number | null;
    decidedDate: Day | null;
  };
  correctionLines: { correctionId: number; code: string; amount: Cents; correctedAmount: Cents };
  /** What approving the correction backs out. */
  correctionPayments: { correctionId: number; paymentId: number };
}
