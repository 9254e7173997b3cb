import { type Moment, momentAt } from '#values/moment';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { siteTimeZone } from '../../site/settings.ts';
import { VIEWERS } from '../roles.ts';
import { studentRecord } from '../types.ts';

export interface StudentChange {
  readonly at: Moment;
  readonly userId: string;
  readonly action: string;
  /** Which of the student's records: `allotment A-17`. */
  readonly part: string;
  readonly detail: string;
}

/** The audit trail's entries on one student, newest first. `part` keeps those whose part begins with it. */
export async function changeHistory(
  context: Context,
  studentId: string,
  part: string | null,
): Promise<StudentChange[]> {
  requireRole(context.actor, VIEWERS);
  const prefix = studentRecord(studentId, '');
  const entries = await context.db
    .selectFrom('auditTrail')
    .selectAll()
    .where('record', '>=', prefix)
    .where('record', '<', `${prefix}\u{10FFFF}`)
    .orderBy('id', 'desc')
    .execute();
  const zone = context.setting(siteTimeZone);
  return entries
    .map(({ epochMilliseconds, userId, action, record, detail }) => ({
      at: momentAt(epochMilliseconds, zone),
      userId,
      action,
      part: record.slice(prefix.length),
      detail,
    }))
    .filter((change) => change.part.toLowerCase().startsWith(part?.toLowerCase() ?? ''));
}
