import { type Day, formatDay } from '#values/day';
import { type Cents, cents, formatHundredths } from '#values/hundredths';
import { refuse } from '#values/refusal';
import { filledIn } from '../setup/jobs.ts';
import {
  type Award,
  CENTS_A_DOLLAR,
  formatDollars,
  type Job,
  type Pack,
  type Package,
  packName,
} from '../types.ts';
import type { Position } from './position.ts';

/** What a department decides about a position. */
export type Terms = Pick<
  Position,
  'package' | 'department' | 'jobCode' | 'glAccount' | 'allocation' | 'hourlyRate' | 'supervisorId' | 'phone'
> & { readonly toPayroll: boolean; readonly closed: boolean };

const SETTLED_TERMS = {
  package: 'package',
  department: 'department',
  jobCode: 'job code',
  hourlyRate: 'rate',
} as const;

export function requireAccepted<A extends Award>(awards: readonly A[], pack: Pack): A {
  const award = awards.find((each) => each.package === pack);
  if (!award?.amount)
    refuse(`The student has no work-study award in ${packName(pack)}. Ask the aid office`, 'package');
  if (award.accepted === 'Y') return award;
  const answer = award.accepted === 'N' ? 'it was declined' : 'the student has yet to answer';
  return refuse(`The award is not accepted: ${answer}. Ask the aid office`, 'package');
}

export function checkNotOver(pack: Package, hiredOn: Day): void {
  if (hiredOn <= pack.endDate) return;
  refuse(
    `${packName(pack.package)} of AYR ${pack.year} ended on ${formatDay(pack.endDate, 'MM/DD/YYYY')}`,
    'package',
  );
}

/** `held` are the other open positions under the job. */
export function checkOpening(job: Job, pack: Pack, held: readonly { readonly package: Pack }[]): void {
  const filled = filledIn(pack, held);
  if (filled < job.openings) return;
  refuse(
    `${job.jobCode} has no opening left (${filled} of ${job.openings} filled). Ask the aid office`,
    'jobCode',
  );
}

export function checkRate({ minRate, maxRate }: Position['job'], rate: Cents): void {
  if (rate < minRate)
    refuse(`The minimum rate for this position is ${formatHundredths(minRate)}.`, 'hourlyRate');
  if (rate > maxRate)
    refuse(`The maximum rate for this position is ${formatHundredths(maxRate)}.`, 'hourlyRate');
}

/** Paid to date, rounded up to the dollar. */
export const closingAllocation = (paid: Cents): Cents =>
  cents(Math.ceil(paid / CENTS_A_DOLLAR) * CENTS_A_DOLLAR);

/** Setting the allocation to paid to date closes a position, and only raising it opens the position again. */
export function isClosedBy(allocation: Cents, stored: Position): boolean {
  return (
    allocation === closingAllocation(stored.paid) ||
    (stored.closedOn !== null && allocation <= stored.allocation)
  );
}

/** `available` is the award less every other position's allocation. */
export function checkAllocation(allocation: Cents, available: Cents, paid: Cents, closed: boolean): void {
  if (allocation < paid) {
    const closing = formatDollars(closingAllocation(paid));
    refuse(
      `The allocation cannot go below paid to date, ${formatDollars(paid)}. ${closing} closes it`,
      'allocation',
    );
  }
  if (allocation === 0 && !closed) refuse('A new position needs an allocation above 0', 'allocation');
  if (allocation > available) {
    refuse(`Only ${formatDollars(available)} of the award is available for allocation`, 'allocation');
  }
}

/** Payroll knows of it, or money has been charged to it. */
export function isSettled(stored: Position | undefined): stored is Position {
  return stored !== undefined && (stored.sentOn !== null || stored.paid + stored.overage > 0);
}

/** Refuses those of the given terms that can no longer change. */
export function checkUnsettled(stored: Position | undefined, terms: Partial<Terms>): void {
  if (!isSettled(stored)) return;
  const why = stored.sentOn ? 'This has gone to payroll' : 'This has earnings';
  for (const field of Object.keys(SETTLED_TERMS) as (keyof typeof SETTLED_TERMS)[]) {
    if (terms[field] === undefined || terms[field] === stored[field]) continue;
    refuse(`${why}, so a new ${SETTLED_TERMS[field]} needs a new position`, field);
  }
  if (stored.sentOn && terms.toPayroll === false) refuse(`${why}. To stop it, close it`, 'toPayroll');
}

export function checkDeletable(stored: Position | undefined, postings: number): void {
  if (!stored || (stored.sentOn === null && postings === 0)) return;
  const why = stored.sentOn ? 'has gone to payroll' : 'has earnings';
  refuse(
    `This line ${why}. Close it instead: set Allocation to ${formatDollars(closingAllocation(stored.paid))}`,
  );
}
