import { flag } from '#db/columns';
import { findRow, findRows } from '#db/rows';
import { type Day, later, longDay } from '#values/day';
import { type Cents, cents, formatHundredths, sumOf } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Context } from '../../site/context.ts';
import { requireStudent } from '../../records/students.ts';
import { requireActiveAccount } from '../setup/accounts.ts';
import { requireDepartment, requireOwnDepartment } from '../setup/departments.ts';
import { filledIn, holdersOf, requireApprovedJob } from '../setup/jobs.ts';
import { requirePackage, requireYear } from '../setup/packages.ts';
import {
  type Award,
  CENTS_A_DOLLAR,
  formatDollars,
  type WorkStudyJob,
  type PackageCode,
  type Package,
  packName,
  positionNumberType,
} from '../types.ts';
import type { Position, PositionKey } from './position.ts';
import { checkAccountOwner, checkMinimumWage } from './warnings.ts';
import { requireSupervisor } from './supervisors.ts';

/** What a department decides about a position. */
export type PositionTerms = Pick<
  Position,
  'package' | 'department' | 'jobCode' | 'glAccount' | 'allocation' | 'hourlyRate' | 'supervisorId' | 'phone'
> & { readonly toPayroll: boolean; readonly closed: boolean };

const LOCKED_TERMS = {
  package: 'package',
  department: 'department',
  jobCode: 'job code',
  hourlyRate: 'rate',
} as const;

export function requireAccepted<A extends Award>(awards: readonly A[], pack: PackageCode): A {
  const award = awards.find((each) => each.package === pack);
  if (!award?.amount)
    refuse(`The student has no work-study award in ${packName(pack)}. Ask the aid office`, 'package');
  if (award.accepted === 'Y') return award;
  const answer = award.accepted === 'N' ? 'it was declined' : 'the student has yet to answer';
  return refuse(`The award is not accepted: ${answer}. Ask the aid office`, 'package');
}

export function checkNotEnded(pack: Package, hiredOn: Day): void {
  if (hiredOn <= pack.endDate) return;
  refuse(`${packName(pack.package)} of AYR ${pack.year} ended on ${longDay(pack.endDate)}`, 'package');
}

/** `held` are the other open positions under the job. */
export function checkOpening(
  job: WorkStudyJob,
  pack: PackageCode,
  held: readonly { readonly package: PackageCode }[],
): void {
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

/** After a raise, the money of the old position follows its earnings, and the rest is the new position's. */
export function checkNotRaised(stored: Position | undefined, allocation: Cents): void {
  if (!stored?.raisedTo || allocation === stored.allocation) return;
  refuse(
    `This position ended with a raise. Change the allocation of position ${stored.raisedTo}`,
    'allocation',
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

/** A position's main terms are locked once it has gone to payroll, has earnings or has had a raise. */
export function isLocked(stored: Position | undefined): stored is Position {
  return (
    stored !== undefined &&
    (stored.sentOn !== null || stored.raisedTo !== null || stored.paid + stored.overage > 0)
  );
}

/** Refuses those of the given terms that can no longer change. */
export function checkUnlocked(stored: Position | undefined, terms: Partial<PositionTerms>): void {
  if (!isLocked(stored)) return;
  const unsent = stored.raisedTo ? 'This ended with a raise' : 'This has earnings';
  const why = stored.sentOn ? 'This has gone to payroll' : unsent;
  for (const field of Object.keys(LOCKED_TERMS) as (keyof typeof LOCKED_TERMS)[]) {
    if (terms[field] === undefined || terms[field] === stored[field]) continue;
    refuse(`${why}, so a new ${LOCKED_TERMS[field]} needs a new position`, field);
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

/** `hiredOn` is for a position brought over from another system; any other begins on the day it is first stored. */
export type GivenPosition = PositionKey & PositionTerms & { readonly hiredOn?: Day | null };

const NEEDING_CHECKS = [
  'package',
  'department',
  'jobCode',
  'glAccount',
  'hourlyRate',
  'supervisorId',
] as const;

/** Everything that a position needs, apart from money and an opening. */
export async function checkEligibility(
  context: Context,
  given: Omit<GivenPosition, 'toPayroll' | 'closed'>,
  stored: Position | undefined,
): Promise<void> {
  const { year, studentId } = given;
  requireAccepted(await findRows(context.db, 'workStudyAwards', { year, studentId }), given.package);
  const job = await requireApprovedJob(context, given);
  await requireActiveAccount(context, given.glAccount);
  // A locked rate cannot be changed, so a range that has moved since must not block the rest.
  if (!isLocked(stored)) checkRate(job, given.hourlyRate);
  await requireSupervisor(context, given.supervisorId);
}

async function checkAllocationAndOpening(
  context: Context,
  given: GivenPosition,
  stored: Position | undefined,
): Promise<void> {
  const { year, studentId, position, package: pack } = given;
  const key = { year, studentId, package: pack };
  const award = await findRow(context.db, 'workStudyAwards', key);
  const allocated = sumOf(await findRows(context.db, 'workStudyPositions', key), (each) => each.allocation);
  const own = stored?.package === pack ? stored.allocation : 0;
  const available = cents((award ? award.amount - allocated : 0) + own);
  checkAllocation(
    given.allocation,
    available,
    stored?.paid ?? cents(0),
    given.closed || stored?.allocation === 0,
  );
  if (given.closed) return;
  const others = (await holdersOf(context, given)).filter(
    (holder) => holder.studentId !== studentId || holder.position !== position,
  );
  checkOpening(await requireApprovedJob(context, given), pack, others);
}

/** Giving money back is always allowed, even once the account is frozen or the supervisor has left. */
function onlyReleases(given: GivenPosition, stored: Position): boolean {
  return (
    NEEDING_CHECKS.every((field) => given[field] === stored[field]) &&
    given.allocation <= stored.allocation &&
    flag(given.toPayroll) <= stored.toPayroll
  );
}

/** The position that a raise opened shares its money with the one before, and begins where that ends. */
async function checkFollowsRaise({ db }: Context, given: GivenPosition, stored: Position): Promise<void> {
  const field = (['package', 'department', 'hiredOn'] as const).find((each) => given[each] !== stored[each]);
  const { year, studentId, position: raisedTo } = stored;
  if (field && (await findRow(db, 'workStudyPositions', { year, studentId, raisedTo })))
    refuse('This line is a raise, so its package, department and start date stay', field);
}

/** Every rule, against what is stored now. */
export async function checkPosition(
  context: Context,
  given: GivenPosition,
  stored: Position | undefined,
  hiredOn: Day,
): Promise<void> {
  await requireStudent(context, given.studentId);
  positionNumberType.parse(String(given.position));
  const pack = requirePackage(await requireYear(context, given.year), given.year, given.package);
  if (stored) requireOwnDepartment(context.actor, stored.department);
  await requireDepartment(context, given.department);
  checkUnlocked(stored, given);
  if (isLocked(stored) && hiredOn !== stored.hiredOn) {
    refuse('The start date stays once a position has earnings or has gone to payroll', 'startDate');
  }
  if (stored?.package !== given.package || stored.hiredOn !== hiredOn) checkNotEnded(pack, hiredOn);
  checkNotRaised(stored, given.allocation);
  if (stored) await checkFollowsRaise(context, { ...given, hiredOn }, stored);
  if (given.hourlyRate !== stored?.hourlyRate)
    checkMinimumWage(context, given.hourlyRate, {
      workStart: later(hiredOn, pack.startDate),
      workEnd: pack.endDate,
    });
  if (given.glAccount !== stored?.glAccount || given.department !== stored.department)
    checkAccountOwner(context, await requireActiveAccount(context, given.glAccount), given.department);
  if (!stored || !onlyReleases(given, stored)) await checkEligibility(context, given, stored);
  await checkAllocationAndOpening(context, given, stored);
}
