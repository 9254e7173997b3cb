import type { Day } from '#values/day';
import type { Context } from '../../../site/context.ts';
import { corpsName } from '../../types.ts';
import type { Check } from '../types.ts';
import { type Move, MOVES } from './moves.ts';
import { checkNumbered, type StandingCheck } from './standing.ts';

interface HistoryLine {
  readonly day: Day;
  readonly action: string;
  readonly status: Check['status'];
  /** Who made the move, or submitted the request that it answers. */
  readonly adminId: string;
  readonly answeredBy: string | null;
  readonly reference: number | null;
  readonly reason: string;
}

interface CheckInfo extends StandingCheck {
  readonly student: string | null;
  readonly replacedBy: number | null;
  readonly history: readonly HistoryLine[];
}

const BEGINNINGS: Readonly<Record<string, string>> = { issue: 'Issued', import: 'Imported' };

export async function checkInfo(context: Context, number: number): Promise<CheckInfo> {
  const { db } = context;
  const check = await checkNumbered(context, number);
  const events = await db
    .selectFrom('checkEvents')
    .selectAll()
    .where('number', '=', number)
    .orderBy('id')
    .execute();
  const student = await db
    .selectFrom('corpsStudents')
    .select(['lastName', 'firstName'])
    .where('studentId', '=', check.studentId ?? '')
    .executeTakeFirst();
  return {
    ...check,
    student: student ? corpsName(student) : null,
    replacedBy: events.findLast(({ move }) => move === 'replace')?.reference ?? null,
    history: events.map(({ day, move, status, userId, submittedBy, reference, reason }) => ({
      day,
      status,
      reference,
      reason,
      action: BEGINNINGS[move] ?? MOVES[move as Move].label,
      adminId: submittedBy ?? userId,
      answeredBy: submittedBy && userId,
    })),
  };
}
