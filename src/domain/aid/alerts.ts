import { deleteRows, insertRow, type Row } from '#db/rows';
import { requireRole } from '../access/actor.ts';
import type { Change, Context, Slice } from '../site/context.ts';
import { AID_OFFICERS, type StudentName } from '../records/students.ts';
import { ofOwnStudents, requireOwnStudent } from './campuses/own-campuses.ts';

export type AidAlert = Row<'aidAlerts'>;
export type AlertKey = Pick<AidAlert, 'studentId' | 'aidYear' | 'topic'> & { readonly reference?: string };

/** Puts something on the work list, in place of what was there about the same thing. Null takes it off. */
export async function setAlert({ db, now }: Change, key: AlertKey, text: string | null): Promise<void> {
  const { studentId, aidYear, topic, reference = '' } = key;
  const same = { studentId, aidYear, topic, reference };
  await deleteRows(db, 'aidAlerts', same);
  if (text !== null) await insertRow(db, 'aidAlerts', { ...same, text, raisedDate: now.day });
}

export function listAlerts({ db, actor }: Context, slice: Slice): Promise<(AidAlert & StudentName)[]> {
  requireRole(actor, AID_OFFICERS);
  return db
    .selectFrom('aidAlerts')
    .innerJoin('students', 'students.studentId', 'aidAlerts.studentId')
    .selectAll('aidAlerts')
    .select(['lastName', 'firstName'])
    .where(ofOwnStudents(actor, 'aidAlerts'))
    .orderBy('aidAlerts.id')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
}

export async function dismissAlert(change: Change, alert: AidAlert): Promise<void> {
  requireRole(change.actor, AID_OFFICERS);
  await requireOwnStudent(change, alert);
  await setAlert(change, alert, null);
  change.audit('dismiss', `student ${alert.studentId}`, `${alert.topic}: ${alert.text}`);
}
