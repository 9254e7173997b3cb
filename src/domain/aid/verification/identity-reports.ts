// The identity result of groups V4 and V5 is keyed into the FAFSA Partner Portal, within a time that the work list watches.
import { findRows, type Row } from '#db/rows';
import { addDays, type Day, shortDay } from '#values/day';
import type { AidYear } from '#values/sis-term';
import type { Change } from '../../site/context.ts';
import { setAlert } from '../alerts.ts';

export const IDENTITY = 'identity';

const DAYS_FROM_THE_REQUEST = 60;
const DAYS_FROM_A_CHANGE = 30;
const DAYS_OF_NOTICE = 14;

type Result = Row<'identityResults'> | null | undefined;

/** Null where nothing waits to be reported. */
export function reportDue(requestedDate: Day | null, result: Result): Day | null {
  if (result?.reportedDate) return null;
  if (result?.isChange) return addDays(result.resultDate, DAYS_FROM_A_CHANGE);
  const from = requestedDate ?? result?.resultDate;
  return from ? addDays(from, DAYS_FROM_THE_REQUEST) : null;
}

/** Lists each result that is not reported yet, and each request whose time is nearly up. Of one student, or of all. */
export async function listIdentityReports(change: Change, aidYear: AidYear, only?: string): Promise<void> {
  const { db, now } = change;
  const wanted = { aidYear, ...(only && { studentId: only }) };
  const byStudent = <Of extends { studentId: string }>(rows: Of[]): Map<string, Of> =>
    new Map(rows.map((row) => [row.studentId, row]));
  const requests = byStudent(await findRows(db, 'verificationDocuments', { ...wanted, document: IDENTITY }));
  const results = byStudent(await findRows(db, 'identityResults', wanted));
  const alerts = byStudent(await findRows(db, 'aidAlerts', { ...wanted, topic: 'Identity' }));
  for (const studentId of [...new Set([...requests.keys(), ...results.keys()])].sort()) {
    const result = results.get(studentId);
    const due = reportDue(requests.get(studentId)?.requestedDate ?? null, result);
    const isListed = due !== null && (result !== undefined || due <= addDays(now.day, DAYS_OF_NOTICE));
    const text = isListed ? `Report the result by ${shortDay(due)}` : null;
    if (text !== (alerts.get(studentId)?.text ?? null))
      await setAlert(change, { studentId, aidYear, topic: 'Identity' }, text);
  }
}
