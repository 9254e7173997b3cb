import { flag } from '#db/columns';
import { Refusal } from '#values/refusal';
import { auditSaving } from '../../records/saving.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { requireOwnDepartment } from '../access.ts';
import { foreseeRunningOut } from '../earnings/pace.ts';
import { postingsOf } from '../earnings/postings.ts';
import { checkInOrder, checkPosition, type GivenPosition } from './checks.ts';
import {
  loadPositions,
  type Position,
  type PositionKey,
  positionRecord,
  requirePosition,
} from './position.ts';
import { checkDeletable, isClosedBy } from './rules.ts';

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
  await checkPosition(change, given, stored, hiredOn);

  const terms = {
    package: given.package,
    department: given.department,
    jobCode: given.jobCode,
    glAccount: given.glAccount,
    allocation: given.allocation,
    hourlyRate: given.hourlyRate,
    supervisorId: given.supervisorId,
    phone: given.phone,
    hiredOn,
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
