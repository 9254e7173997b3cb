import { flag } from '#db/columns';
import type { Day } from '#values/day';
import { cents } from '#values/hundredths';
import { Refusal, refuse } from '#values/refusal';
import { auditSaving } from '../../astra/records/saving.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { requireStudent } from '../../students/students.ts';
import { requireOwnDepartment } from '../access.ts';
import { foreseeRunningOut } from '../earnings/pace.ts';
import { postingsOf } from '../earnings/postings.ts';
import { requireActiveAccount } from '../setup/accounts.ts';
import { loadAwards } from '../setup/awards.ts';
import { requireDepartment } from '../setup/departments.ts';
import { holdersOf, requireApprovedJob } from '../setup/jobs.ts';
import { requirePackage, requireYear } from '../setup/packages.ts';
import { positionNumberType } from '../types.ts';
import {
  loadPositions,
  type Position,
  type PositionKey,
  positionRecord,
  requirePosition,
} from './position.ts';
import {
  checkAllocation,
  checkDeletable,
  checkNotOver,
  checkOpening,
  checkRate,
  checkUnsettled,
  isClosedBy,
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
async function checkInOrder(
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

async function check(
  change: Change,
  given: GivenPosition,
  stored: Position | undefined,
  hiredOn: Day,
): Promise<void> {
  await requireStudent(change, given.studentId);
  positionNumberType.parse(String(given.position));
  const pack = requirePackage(await requireYear(change, given.year), given.year, given.package);
  if (stored) requireOwnDepartment(change.actor, stored.department);
  await requireDepartment(change, given.department);
  checkUnsettled(stored, given);
  if (isSettled(stored) && hiredOn !== stored.hiredOn) {
    refuse('The start date stays once a position has earnings or has gone to payroll', 'startDate');
  }
  if (stored?.package !== given.package || stored.hiredOn !== hiredOn) checkNotOver(pack, hiredOn);
  if (!stored || !onlyReleases(given, stored)) await checkInOrder(change, given, stored);
  await checkRoom(change, given, stored);
}

/** Adds, changes, closes or reopens a position. Its checks hold until it commits, since writers take turns. */
export async function storePosition(change: Change, asked: GivenPosition): Promise<Outcome> {
  const { db, actor, now } = change;
  const { year, studentId, position } = asked;
  const [stored] = await loadPositions(change, { year, studentId, position });
  // An allocation that earnings have used up is equal to paid to date without anyone having closed it.
  const leftAlone = asked.allocation === stored?.allocation && !asked.closed && stored.closedOn === null;
  const given = {
    ...asked,
    closed: stored ? !leftAlone && isClosedBy(asked.allocation, stored) : asked.closed,
  };
  const hiredOn = given.hiredOn ?? stored?.hiredOn ?? now.day;
  await check(change, given, stored, hiredOn);

  const {
    package: pack,
    department,
    jobCode,
    glAccount,
    allocation,
    hourlyRate,
    supervisorId,
    phone,
  } = given;
  const terms = {
    ...{
      package: pack,
      department,
      jobCode,
      glAccount,
      allocation,
      hourlyRate,
      supervisorId,
      phone,
      hiredOn,
    },
    toPayroll: flag(given.toPayroll),
    closedOn: given.closed ? (stored?.closedOn ?? now.day) : null,
  };
  const outcome = auditSaving(change, positionRecord(given), stored, terms);
  if (outcome === 'unchanged') return outcome;

  const row = { ...terms, unsent: terms.toPayroll, updatedOn: now.day, updatedBy: actor.userId };
  if (stored) {
    await db.updateTable('workStudyPositions').set(row).where('id', '=', stored.id).execute();
    await foreseeRunningOut(change, await requirePosition(change, given));
  } else {
    const entry = { verifiedOn: now.day, enteredOn: now.day, enteredBy: actor.userId };
    await db
      .insertInto('workStudyPositions')
      .values({ year, studentId, position, ...row, ...entry })
      .execute();
  }
  return outcome;
}

export async function deletePosition(change: Change, key: PositionKey): Promise<void> {
  const stored = await requirePosition(change, key);
  requireOwnDepartment(change.actor, stored.department);
  checkDeletable(stored, (await postingsOf(change, stored.id)).length);
  await change.db.deleteFrom('workStudyPositions').where('id', '=', stored.id).execute();
  change.audit('delete', positionRecord(key), `department ${stored.department}, job ${stored.jobCode}`);
}

/** Dates Status of Verif. if the position and the worker are in order. Otherwise gives what is not. */
export async function verifyPosition(change: Change, stored: Position): Promise<string | undefined> {
  try {
    await checkInOrder(change, stored, stored);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
  if (stored.verifiedOn === change.now.day) return undefined;
  await change.db
    .updateTable('workStudyPositions')
    .set({ verifiedOn: change.now.day })
    .where('id', '=', stored.id)
    .execute();
  change.audit('verify', positionRecord(stored));
  return undefined;
}
