// A student works on their own timesheets, and a department on those of its own positions.
import { refuse } from '#values/refusal';
import { hasRole, requireRole, type Role } from '../../access/actor.ts';
import { findUserRow } from '../../access/stored-users.ts';
import { SIS_USERS } from '../../records/students.ts';
import type { Context } from '../../site/context.ts';

export const TIMESHEET_USERS: readonly Role[] = ['cws-student', ...SIS_USERS];

/** The student whom the actor's user stands for, whatever its roles. */
export async function ownStudentId({ db, actor }: Context): Promise<string | null> {
  return (await findUserRow(db, actor.userId))?.studentId ?? null;
}

/** The departments whose timesheets of this student the actor may reach. None means all. */
export async function departmentsFor(context: Context, studentId: string): Promise<readonly string[]> {
  const { actor } = context;
  requireRole(actor, TIMESHEET_USERS);
  const own = await ownStudentId(context);
  if (own === studentId && hasRole(actor, ['cws-student'])) return [];
  if (hasRole(actor, SIS_USERS)) return actor.departments;
  // The message does not reveal whether the other student exists.
  return refuse(
    own ? 'You can open only your own timesheets' : 'Your user has no student id. Ask an administrator',
    'studentId',
  );
}
