import type { Selectable } from 'kysely';
import type { SaasRecordTables } from '#db/tables/saas-records';
import { dayNumber } from '#values/day';
import type { Cents } from '#values/hundredths';
import type { PaidPeriod } from './allowance.ts';
import { countPaidDays, type Status, type UnpaidDays } from './days.ts';

export type Enrollment = Selectable<SaasRecordTables['corpsEnrollments']>;
export type Opening = SaasRecordTables['studentOpenings'];
export type Separation = Pick<
  SaasRecordTables['separations'],
  'reference' | 'date' | 'type' | 'hsd' | 'ctt' | 'zeroTolerance'
>;

/** What the centers have reported of one student. */
export interface Records {
  /** In order of their start, cancelled ones included. */
  readonly enrollments: readonly Enrollment[];
  readonly separations: readonly Separation[];
  readonly statuses: readonly Status[];
  readonly opening: Opening | undefined;
}

/** The records, and what finalized runs have paid less what was backed out. */
export interface History extends Records {
  /** In order. */
  readonly paidPeriods: readonly PaidPeriod[];
  readonly paidTransition: readonly { enrollmentId: number; code: string; amount: Cents }[];
  /** Opening balances included. */
  readonly wagesByYear: ReadonlyMap<number, Cents>;
  /** Enrollments that a Termination run has paid. */
  readonly terminated: ReadonlySet<number>;
}

export const liveEnrollments = ({ enrollments }: Pick<Records, 'enrollments'>): Enrollment[] =>
  enrollments.filter((each) => !each.cancelled);

/** The enrollment whose stay and count of paid days this one carries on. */
function predecessorOf(records: Records, enrollment: Enrollment): Enrollment | undefined {
  const before = liveEnrollments(records).findLast((each) => each.startDate < enrollment.startDate);
  const startsAgain = enrollment.enrollmentType === 'NEW' || enrollment.enrollmentType === 'RE-ENROLLED';
  return startsAgain && before?.ending !== 'transfer' ? undefined : before;
}

/** An enrollment after those that were transferred into it. */
export function withTransfers(records: Records, enrollment: Enrollment): Enrollment[] {
  const before = predecessorOf(records, enrollment);
  return before?.ending === 'transfer' ? [...withTransfers(records, before), enrollment] : [enrollment];
}

export const lastDayOf = ({ endDate }: Enrollment): number =>
  endDate === null ? Infinity : dayNumber(endDate);

/** Calendar days from arrival through `day`, with those of the enrollments that it carries on. */
export function lengthOfStay(records: Records, enrollment: Enrollment, day: number): number {
  const before = predecessorOf(records, enrollment);
  const own = Math.min(day, lastDayOf(enrollment)) - dayNumber(enrollment.startDate) + 1;
  return Math.max(0, own) + (before ? lengthOfStay(records, before, day) : 0);
}

/** The count that sets the step of the living allowance. An opening balance may give it for the days that it covers. */
export function paidDaysThrough(
  records: Records,
  enrollment: Enrollment,
  unpaid: UnpaidDays,
  day: number,
): number {
  const { opening } = records;
  const last = Math.min(day, lastDayOf(enrollment));
  const opened =
    opening && liveEnrollments(records).findLast((each) => each.startDate <= opening.paidThrough);
  if (opening && opening.paidDays !== null && opened?.id === enrollment.id) {
    return opening.paidDays + countPaidDays(unpaid, dayNumber(opening.paidThrough) + 1, last);
  }
  const before = predecessorOf(records, enrollment);
  const carried = before ? paidDaysThrough(records, before, unpaid, day) : 0;
  return carried + countPaidDays(unpaid, dayNumber(enrollment.startDate), last);
}
