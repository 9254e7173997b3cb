import type { ExceptionKind } from '#db/tables/saas-checks';
import { type Day, daysBetween } from '#values/day';
import type { Cents } from '#values/hundredths';
import { OPEN } from '../register/moves.ts';
import type { Check } from '../types.ts';

interface Payment {
  readonly day: Day;
  readonly amount: Cents;
}

interface Candidate extends Pick<Check, 'number' | 'status' | 'amount' | 'issueDate'> {
  readonly frozenBy: number | undefined;
  /** The amounts of the bank's earlier payments of it that wait as exceptions. */
  readonly waiting: readonly Cents[];
}

/** What stands in the way of reconciling a payment by the bank with the check of its number. */
export function exceptionsFor(
  paid: Payment,
  check: Candidate | undefined,
  lateDays: number,
): ExceptionKind[] {
  if (!check) return ['Missing'];
  if (check.status === 'Reconciled' || check.waiting.includes(paid.amount)) return ['Duplicate'];
  const frozen = check.frozenBy !== undefined && check.frozenBy !== check.number;
  const kinds: ExceptionKind[] = [];
  if (frozen || !OPEN.includes(check.status)) kinds.push('Status');
  if (paid.amount !== check.amount) kinds.push('Dollar/Amount');
  if (daysBetween(check.issueDate, paid.day) >= lateDays) kinds.push('Date');
  return kinds;
}
