import type { Db } from '#db/store';
import type { PaymentRow } from '#db/tables/saas-pay';
import { type Cents, cents, plus } from '#values/hundredths';
import type { Basis, RateFinder } from '../pay/basis.ts';
import type { Enrollment, History } from '../pay/history.ts';
import type { Pay } from '../pay/net.ts';
import type { TaxTables } from '../pay/taxes.ts';
import type { Run } from '../runs/runs.ts';

/** What a run is figured from. `db` is one unchanging view. */
export interface Figuring {
  readonly db: Db;
  readonly run: Run;
  /** The last finalized run of the same type. */
  readonly last: Run | undefined;
  readonly basis: Basis;
  readonly rateOn: RateFinder;
  readonly taxTables: TaxTables;
}

type Identity = Pick<PaymentRow, 'studentId' | 'enrollmentId' | 'center' | 'method' | 'maritalStatus'>;

export interface Figured extends Identity, Pick<PaymentRow, 'yearWages' | 'paidDays' | 'allotmentId'> {
  readonly pay: Pay;
  /** The student's first pay. */
  readonly first: boolean;
  readonly separationType: string | null;
}

/** A student's row in the last run of the type, which holds their running totals. */
export type LastPayment = Pick<
  PaymentRow,
  'studentId' | 'enrollmentId' | 'center' | 'net' | 'yearWages' | 'paidDays'
>;

/** One type of payroll. */
export interface Payroll {
  /** The ids of everyone whom it may pay, in order. */
  population(): Promise<string[]>;
  /** For a stretch of that order. A student who has nothing coming gets no payment. */
  figure(
    studentIds: readonly string[],
    lastPayments: ReadonlyMap<string, readonly LastPayment[]>,
  ): Promise<Figured[]>;
}

export const byCheck = ({ net }: Pay): PaymentRow['method'] => (net > 0 ? 'check' : 'statement');

export const wagesBefore = (history: Pick<History, 'wagesByYear'>, run: Run): Cents =>
  history.wagesByYear.get(run.taxYear) ?? cents(0);

/** For a payment by check that carries no running totals. */
export function checkPayment(
  { id, studentId, currentCenter }: Enrollment,
  maritalStatus: PaymentRow['maritalStatus'],
  pay: Pay,
  yearWagesBefore: Cents,
): Figured {
  return {
    studentId,
    enrollmentId: id,
    center: currentCenter,
    method: byCheck(pay),
    maritalStatus,
    yearWages: plus(yearWagesBefore, pay.wages),
    paidDays: null,
    allotmentId: null,
    pay,
    first: false,
    separationType: null,
  };
}
