import { findRow, findRowsBy } from '#db/rows';
import { refuse } from '#values/refusal';
import { searchKey } from '#values/text';
import { type Actor, requireRole } from '../../access/actor.ts';
import { forOne, recordType, saveRecords } from '../../records/saving.ts';
import { nameOrCode } from '../../records/search.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { AID_OFFICERS, SIS_USERS } from '../../records/students.ts';
import { type Department, formatDepartment } from '../types.ts';

export function worksInDepartment({ departments }: Actor, department: string): boolean {
  return departments.length === 0 || departments.includes(department);
}

export function requireOwnDepartment(actor: Actor, department: string): void {
  requireRole(actor, SIS_USERS);
  if (worksInDepartment(actor, department)) return;
  const own = actor.departments.map(formatDepartment).join(' ');
  refuse(`Department ${formatDepartment(department)} is not one of yours (${own})`, 'department');
}

/** The departments that a list covers: the one asked for, or else the actor's own. None means all. */
export function departmentsInScope(actor: Actor, asked: string | null): readonly string[] {
  requireRole(actor, SIS_USERS);
  if (asked === null) return actor.departments;
  requireOwnDepartment(actor, asked);
  return [asked];
}

const DEPARTMENT = recordType('departments', {
  key: ['department'],
  name: ({ department }) => `department ${department}`,
  columns: { searchKey: 'derived' },
});

function findDepartment({ db }: Context, department: string): Promise<Department | undefined> {
  return findRow(db, 'departments', { department });
}

function checkDepartment({ actor }: Context, department: string, found: Department | undefined): Department {
  if (!found) refuse(`Department ${formatDepartment(department)} not found`, 'department');
  requireOwnDepartment(actor, department);
  return found;
}

/** One that exists, and in which the actor works. */
export async function requireDepartment(context: Context, department: string): Promise<Department> {
  return checkDepartment(context, department, await findDepartment(context, department));
}

export async function requireDepartments(context: Context, departments: readonly string[]): Promise<void> {
  const onFile = await findRowsBy(context.db, 'departments', 'department', departments);
  for (const department of departments) checkDepartment(context, department, onFile.get(department));
}

/** The actor's own, by words of the name or the start of the number. */
export async function searchDepartments({ db, actor }: Context, typed = ''): Promise<Department[]> {
  requireRole(actor, SIS_USERS);
  const found = await db
    .selectFrom('departments')
    .selectAll()
    .where(nameOrCode(typed, 'department', typed.replaceAll('-', '')))
    .orderBy('department')
    .execute();
  return found.filter(({ department }) => worksInDepartment(actor, department));
}

export async function storeDepartments(
  change: Change,
  given: readonly Omit<Department, 'searchKey'>[],
): Promise<Outcome[]> {
  requireRole(change.actor, AID_OFFICERS);
  const onFile = await findRowsBy(
    change.db,
    'departments',
    'department',
    given.map((each) => each.department),
  );
  const rows = given.map(({ department, name }) => ({
    stored: onFile.get(department),
    row: { department, name, searchKey: searchKey(name) },
  }));
  return saveRecords(change, DEPARTMENT, rows);
}

export const storeDepartment = forOne(storeDepartments);

export async function addDepartment(change: Change, given: Omit<Department, 'searchKey'>): Promise<Outcome> {
  if (await findDepartment(change, given.department))
    refuse(
      `There is already a department ${formatDepartment(given.department)}. Type over its line`,
      'department',
    );
  return storeDepartment(change, given);
}
