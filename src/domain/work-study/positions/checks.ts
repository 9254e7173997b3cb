import { flag } from '#db/columns';
import type { Day } from '#values/day';
import { cents } from '#values/hundredths';
import { refuse } from '#values/refusal';
import type { Context } from '../../site/context.ts';
import { requireStudent } from '../../students/students.ts';
import { requireOwnDepartment } from '../access.ts';
import { requireActiveAccount } from '../setup/accounts.ts';
import { loadAwards } from '../setup/awards.ts';
import { requireDepartment } from '../setup/departments.ts';
import { holdersOf, requireApprovedJob } from '../setup/jobs.ts';
import { requirePackage, requireYear } from '../setup/packages.ts';
import { positionNumberType } from '../types.ts';
import type { Position, PositionKey } from './position.ts';
import {
  checkAllocation,
  checkNotOver,
  checkOpening,
  checkRate,
  checkUnsettled,
  isSettled,
  requireAccepted,
  type Terms,
} from './rules.ts';
import { requireSupervisor } from './supervisors.ts';

/** `hiredOn` is for a position brought over from another system; any other begins on the day it is first stored. */
export type GivenPosition = PositionKey & Terms & { readonly hiredOn?: Day | null };

const NEEDING_CHECKS = [
  'package',
  'department',
  'jobCode',
  'glAccount',
  'hourlyRate',
  'supervisorId',
] as const;

/** Everything that a position needs, apart from money and an opening. */
export async function checkInOrder(
  context: Context,
  given: Omit<GivenPosition, 'toPayroll' | 'closed'>,
  stored: Position | undefined,
): Promise<void> {
  const { year, studentId } = given;
  requireAccepted(await loadAwards(context, { year, studentId }), given.package);
  const job = await requireApprovedJob(context, given);
  await requireActiveAccount(context, given.glAccount);
  // A settled rate cannot be changed, so a range that has moved since must not block the rest.
  if (!isSettled(stored)) checkRate(job, given.hourlyRate);
  await requireSupervisor(context, given.supervisorId);
}

async function checkRoom(
  context: Context,
  given: GivenPosition,
  stored: Position | undefined,
): Promise<void> {
  const { year, studentId, position, package: pack } = given;
  const award = (await loadAwards(context, { year, studentId })).find((each) => each.package === pack);
  const own = stored?.package === pack ? stored.allocation : 0;
  checkAllocation(
    given.allocation,
    cents((award?.available ?? 0) + own),
    stored?.paid ?? cents(0),
    given.closed,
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
  checkUnsettled(stored, given);
  if (isSettled(stored) && hiredOn !== stored.hiredOn) {
    refuse('The start date stays once a position has earnings or has gone to payroll', 'startDate');
  }
  if (stored?.package !== given.package || stored.hiredOn !== hiredOn) checkNotOver(pack, hiredOn);
  if (!stored || !onlyReleases(given, stored)) await checkInOrder(context, given, stored);
  await checkRoom(context, given, stored);
}
