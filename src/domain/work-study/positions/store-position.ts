import { flag } from '#db/columns';
import { deleteRows, findRow, findRows, updateRows } from '#db/rows';
import { moneyType, rateType } from '#values/hundredths';
import { Refusal, refuse } from '#values/refusal';
import { recordType, saveRecord } from '../../records/saving.ts';
import type { Change, Outcome } from '../../site/context.ts';
import { requireOwnDepartment } from '../setup/departments.ts';
import { forecastRunOutDate } from '../earnings/paid-to-date.ts';
import { postingsOf } from '../earnings/postings.ts';
import { checkDeletable, checkEligibility, checkPosition, type GivenPosition, isClosedBy } from './rules.ts';
import { type Position, type PositionKey, positionRecord, requirePosition } from './position.ts';

export const POSITION = recordType('workStudyPositions', {
  key: ['id'],
  name: positionRecord,
  columns: {
    allocation: moneyType,
    hourlyRate: rateType,
    federal: 'derived',
    departmentShare: 'derived',
    overage: 'derived',
    unsent: 'derived',
    updatedOn: 'derived',
    updatedBy: 'derived',
  },
});

/** Adds, changes, closes or reopens a position. Its checks hold until it commits, since writers take turns. */
export async function storePosition(change: Change, asked: GivenPosition): Promise<Outcome> {
  const { actor, now } = change;
  const { year, studentId, position } = asked;
  const key = { year, studentId, position };
  // Most rows of a file are new, and this query costs a twentieth of the other.
  const stored =
    (await findRow(change.db, 'workStudyPositions', key)) && (await requirePosition(change, key));
  // An allocation that earnings have used up is equal to paid to date without anyone having closed it.
  const leftAlone = asked.allocation === stored?.allocation && !asked.closed && stored.closedOn === null;
  const given = {
    ...asked,
    closed: stored ? !leftAlone && isClosedBy(asked.allocation, stored) : asked.closed,
  };
  const hiredOn = given.hiredOn ?? stored?.hiredOn ?? now.day;
  await checkPosition(change, given, stored, hiredOn);

  const row = {
    year,
    studentId,
    position,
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
    unsent: flag(given.toPayroll),
    verifiedOn: stored?.verifiedOn ?? now.day,
    enteredOn: stored?.enteredOn ?? now.day,
    enteredBy: stored?.enteredBy ?? actor.userId,
    updatedOn: now.day,
    updatedBy: actor.userId,
  };
  const outcome = await saveRecord(change, POSITION, { stored, row });
  if (outcome === 'changed') await forecastRunOutDate(change, await requirePosition(change, given));
  return outcome;
}

export async function deletePosition(change: Change, key: PositionKey): Promise<void> {
  const stored = await requirePosition(change, key);
  requireOwnDepartment(change.actor, stored.department);
  checkDeletable(stored, (await postingsOf(change, stored.id)).length);
  if ((await findRows(change.db, 'timesheets', { positionId: stored.id })).length > 0)
    refuse('This line has a timesheet. Close it instead');
  const { year, studentId, position } = key;
  const before = await findRow(change.db, 'workStudyPositions', { year, studentId, raisedTo: position });
  if (stored.raisedTo) refuse(`This line ended with a raise. Delete line ${stored.raisedTo} first`);
  // Deleting a raise leaves the position before it closed, and free to be opened again.
  if (before) {
    const row = { ...before, lastDay: null, raisedTo: null, unsent: before.toPayroll };
    await saveRecord(change, POSITION, { stored: before, row });
  }
  await deleteRows(change.db, 'workStudyPositions', { id: stored.id });
  change.audit('delete', positionRecord(key), `department ${stored.department}, job ${stored.jobCode}`);
}

/** Sets the date of Status of Verif. to today if the position passes its checks. Otherwise gives the reason. */
export async function verifyPosition(change: Change, stored: Position): Promise<string | undefined> {
  try {
    await checkEligibility(change, stored, stored);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
  if (stored.verifiedOn === change.now.day) return undefined;
  await updateRows(change.db, 'workStudyPositions', { id: stored.id }, { verifiedOn: change.now.day });
  change.audit('verify', positionRecord(stored));
  return undefined;
}
